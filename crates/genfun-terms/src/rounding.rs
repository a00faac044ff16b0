//! Finds terms that have lost digits on their way. A guess needs exact ones.

use crate::cell::{Cell, shown};
use crate::notes::Notes;
use crate::numeral::{DecimalMark, Numeral};
use genfun_expr::Result;
use genfun_series::Rat;
use itertools::Itertools;

/// The digits that a spreadsheet keeps of a number.
const KEPT_DIGITS: usize = 15;
/// The most digits that a floating-point number is printed with.
const FLOAT_DIGITS: usize = 17;
/// With this many digits before an exponent, as in `1.23E+15`, a number is not just a round one.
const ROUNDED_MANTISSA: usize = 3;
/// The largest denominator that is looked for behind a decimal.
const MAX_DENOMINATOR: i64 = 100;
/// About one exact decimal in this many is by chance as near to a fraction as a rounded one.
const ODDS: i64 = 100;
/// The most decimals that are compared with fractions, and the length of the longest.
const COMPARED: usize = 200;

/// The simple fraction that a decimal is rounded from, if that is no chance.
fn rounded_from(numeral: &Numeral, value: &Rat) -> Option<Rat> {
    let unit = Rat::from(10).pow(numeral.exponent);
    let is_telling = |q: &i64| &unit * Rat::from(q * q * ODDS) <= Rat::one();
    let nearest = |q: i64| Rat::new((value * Rat::from(q) + Rat::new(1, 2)).floor(), q);
    let is_near = |fraction: &Rat| (fraction - value).abs() * Rat::from(2) <= unit;
    let found = (2..=MAX_DENOMINATOR).take_while(is_telling).map(nearest).find(is_near);
    found.filter(|fraction| fraction != value)
}

/// Whether a decimal is as long as a floating-point number, and cannot be one exactly.
fn is_float(numeral: &Numeral, value: &Rat) -> bool {
    (KEPT_DIGITS..=FLOAT_DIGITS).contains(&numeral.significant_digits())
        && value.den().residue(5) == 0
}

fn check_decimals(decimals: &[(&Cell, Numeral, &Rat)]) -> Result<()> {
    let longest = decimals.iter().map(|(_, numeral, _)| numeral.significant_digits()).max();
    let short = decimals.iter().filter(|(cell, ..)| cell.text.len() <= COMPARED);
    for (cell, numeral, value) in short.take(COMPARED) {
        let text = shown(cell.text);
        if let Some(fraction) = rounded_from(numeral, value) {
            let message =
                format!("{text} looks like {fraction} rounded, and a guess needs exact terms");
            return Err(cell.error(message, "write the terms as fractions"));
        } else if longest <= Some(FLOAT_DIGITS) && is_float(numeral, value) {
            let message = format!("{text} looks rounded, and a guess needs exact terms");
            return Err(cell.error(message, "write the terms as fractions"));
        }
    }
    Ok(())
}

/// The first long integer, if all of them end in zeros where a spreadsheet's digits end.
fn zeroed_tail<'c, 't>(cells: &'c [Cell<'t>], mark: DecimalMark) -> Option<&'c Cell<'t>> {
    let long = cells.iter().filter(|cell| cell.text.len() > KEPT_DIGITS);
    let numerals = long.filter_map(|cell| Some((cell, Numeral::parse(cell.text, mark)?)));
    let whole_digits = |own: &Numeral| own.digits.len() as i64 + own.exponent;
    let long = numerals.filter(|(_, own)| whole_digits(own) > KEPT_DIGITS as i64).collect_vec();
    let most = long.iter().map(|(_, numeral)| numeral.significant_digits()).max()?;
    (KEPT_DIGITS - 1..=KEPT_DIGITS).contains(&most).then(|| long[0].0)
}

/// Refuses terms that are plainly rounded, and notes those that may be.
pub fn check(cells: &[Cell], terms: &[Rat], mark: DecimalMark, notes: &mut Notes) -> Result<()> {
    let marked =
        cells.iter().zip(terms).filter(|(cell, _)| cell.text.contains(['.', ',', 'e', 'E']));
    let read =
        marked.filter_map(|(cell, term)| Some((cell, Numeral::parse(cell.text, mark)?, term)));
    let (padded, decimals): (Vec<_>, Vec<_>) = read
        .filter(|(_, own, term)| own.exponent > 0 || (own.exponent < 0 && !term.is_integer()))
        .partition(|(_, own, _)| own.exponent > 0);
    if let Some((cell, ..)) =
        padded.iter().find(|own| own.1.significant_digits() >= ROUNDED_MANTISSA)
    {
        return Err(cell.error(
            format!("{} does not show its last digits, and a guess needs them", shown(cell.text)),
            format!(
                "write out all digits; a spreadsheet keeps more than {KEPT_DIGITS} only as text"
            ),
        ));
    }
    check_decimals(&decimals)?;
    if let Some((cell, ..)) = padded.first().or(decimals.first()) {
        notes.add(format!("numbers such as {} are taken as exact", shown(cell.text)));
    }
    if let Some(cell) = zeroed_tail(cells, mark) {
        notes.add(format!(
            "from line {} on, the digits after the first {KEPT_DIGITS} are all 0; \
             if a spreadsheet has rounded these terms, leave them out",
            notes.line(cell)
        ));
    }
    Ok(())
}
