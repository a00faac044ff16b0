# D. Krenn, "An Extended Note on the Comparison-optimal Dual-Pivot Quickselect".
# The identities of Appendix B between L2 and the dilogarithm. All of them hold.

claim "L2 as an integral": L2(z) = -int(log(1+z)/(1-z))

claim "L2 by the dilogarithm": L2(z) =
    -Li(2, (1-z)/2) + log(2)*log(1-z) + pi^2/12 - log(2)^2/2

claim "the functional equation": Li(2, z) + Li(2, 1-z) = pi^2/6 - log(z)*log(1-z)

claim "L2(-z) by the dilogarithm": L2(-z) =
    Li(2, (1-z)/2) + log((1+z)/2)*log((1-z)/2) + log(2)*log(1+z) - pi^2/12 - log(2)^2/2

claim "L2(-z) by L2(z)": L2(-z) = -L2(z) + log(1+z)*log(1-z)
