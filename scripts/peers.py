"""The peers of the benchmark: FLINT through python-flint, and GMP through gmpy2.

Each job is one process that prints what genfun prints: `peers.py JOB N [FILE]`.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import flint
from flint import fmpq, fmpq_poly, fmpq_series

Z = fmpq_series([0, 1], prec=1 << 30)


def poly_in_u(*coefficients: str) -> fmpq_series:
    """A polynomial in u = 1 - z."""
    value = fmpq_poly([fmpq(text) for text in coefficients])(fmpq_poly([1, -1]))
    return fmpq_series(value.coeffs())


def c4_factored(_: int) -> fmpq_series:
    """Appendix C's C_4 as printed, with one division by 1 - z and no dense product.

    The square of the logarithm and L2 come from their derivatives.
    """
    u = 1 - Z
    minus, plus = u.log(), (1 + Z).log()
    weight_two = ((plus - minus) / u).integral() / 6
    total = (
        weight_two * poly_in_u("1", "-3", "3")
        + minus * poly_in_u("-29/18", "-91/30", "17/3", "-6", "-1/3")
        + (plus - minus) * poly_in_u("1/2", "-37/60", "0", "1/18", "1/48", "0", "-1/1440")
        + poly_in_u("-14173/1080", "445/24", "-1373/180", "-4687/1080", "3089/720", "-1/720", "1/135")
        + fmpq(9, 4) / u
    )
    return total / u


def c4_as_typed(_: int) -> fmpq_series:
    """The same, term by term as the paper has it, with each function computed once."""
    u = 1 - Z
    log, ratio, l2 = u.log(), ((1 + Z) / u).log(), -((1 + Z).log() / u).integral()
    functions = [
        (log**2, -1, ["1/12", "-1/4", "1/4"]),
        (l2, -1, ["-1/6", "1/2", "-1/2"]),
        (log, -1, ["-29/18", "-91/30", "17/3", "-6", "-1/3"]),
        (ratio, -1, ["1/2", "-37/60", "0", "1/18", "1/48", "0", "-1/1440"]),
        (u / u, -2, ["9/4", "-14173/1080", "445/24", "-1373/180", "-4687/1080", "3089/720", "-1/720", "1/135"]),
    ]
    total = 0 * u
    for function, lowest, factors in functions:
        for power, factor in enumerate(factors, lowest):
            total += fmpq(factor) * (function * u**power if power >= 0 else function / u**-power)
    return total


def count_rank_20(_: int) -> fmpq_series:
    """Lemma 5.1 by Remark 5.2, with running sums over the smaller ranks."""
    u, artanh = 1 - Z, Z.atanh()
    square = u * u
    fourth = square * square
    cost = fmpq(3, 2) / square + (artanh / 2 - fmpq(31, 8) * Z * Z) / u - (3 + Z) / 8 * artanh
    source = (cost - fmpq(3, 2) - fmpq(25, 8) * Z).derivative().derivative()
    first = source.coeffs()
    plain = weighted = result = 0 * u
    for rank in range(1, 21):
        weighted, plain = weighted * Z + plain, plain * Z + result
        right = source - fmpq_series(first[: max(rank - 2, 0)]) + 2 * (plain / u + weighted)
        result = square * ((square * right).integral() / fourth).integral()
    return result


def harmonic_coefficient(n: int) -> str:
    """Proposition 5.3 at n, by binary splitting on GMP rationals."""
    from gmpy2 import mpq  # noqa: PLC0415 (the other jobs should not pay for the import)

    def sums(low: int, high: int) -> tuple[mpq, mpq, mpq, mpq]:
        """The sums of 1/k, (-1)^k/k, 1/k^2, and (-1)^j/(j k) with j < k."""
        if high - low <= 16:
            plain = signed = squares = nested = 0
            scale = 1
            for k in range(low, high):
                scale *= k
            for k in range(low, high):
                share = scale // k
                nested += signed * share
                plain, signed, squares = plain + share, signed + (-share if k % 2 else share), squares + share * share
            return mpq(plain, scale), mpq(signed, scale), mpq(squares, scale**2), mpq(nested, scale**2)
        a, b = sums(low, (low + high) // 2), sums((low + high) // 2, high)
        return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3] + a[1] * b[0]

    plain, signed, squares, nested = sums(1, n + 1)
    parity = mpq(n - 1, 36 * n * (n - 2)) if n % 2 else mpq(-1, 36 * (n - 1))
    small = mpq(9, 4) * n + mpq(5, 108) + parity + (signed - 43 * plain) / 18
    return str((plain * plain - squares) / 12 - nested / 6 + small)


def dense(place: int) -> fmpq_series:
    """A series of the file that the benchmark wrote, one on each line."""
    return fmpq_series([fmpq(text) for text in Path(sys.argv[3]).read_text().splitlines()[place].split()])


JOBS: dict[str, Callable[[int], fmpq_series]] = {
    "c4": c4_factored,
    "c4-typed": c4_as_typed,
    "count-20": count_rank_20,
    "sqrt": lambda _: (1 - 4 * Z).sqrt(),
    "bell": lambda _: (Z.exp() - 1).exp(),
    "tan": lambda _: Z.tan(),
    "log-square": lambda _: (2 - Z.exp()).log() ** 2,
    "revert": lambda _: (Z * (-Z).exp()).reversion(),
    "product": lambda _: dense(0) * dense(1),
    "inverse": lambda _: (1 + dense(0)).inv(),
    "exp": lambda _: dense(0).exp(),
}


def main() -> None:
    """Prints the coefficients up to the power N."""
    job, order = sys.argv[1], int(sys.argv[2])
    if job == "coefficient":
        print(harmonic_coefficient(order))
        return
    flint.ctx.cap = order + (3 if job == "count-20" else 1)
    series = JOBS[job](order)
    sys.stdout.writelines(f"{n} {series[n]}\n" for n in range(order + 1))


if __name__ == "__main__":
    main()
