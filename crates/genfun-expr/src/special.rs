//! The special functions, with the definitions of the NIST Digital Library of Mathematical
//! Functions.

use crate::{Expr, Syntax};

/// A special function. Its last argument is the point, and the others are its orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Special {
    Abs,
    Arcosh,
    /// The branch -1 of Lambert's W.
    LowerLambert,
    Gamma,
    /// The derivative of this order of `psi`.
    Polygamma(u32),
    /// `Gamma(a, x)`.
    UpperGamma,
    Zeta,
    Erf,
    Erfi,
    Ei,
    Si,
    Ci,
    AiryAi,
    AiryBi,
    AiryAiPrime,
    AiryBiPrime,
    BesselJ,
    BesselY,
    BesselI,
    BesselK,
    /// Its arguments are this many upper parameters, the lower ones, and the point.
    Hypergeometric(usize),
    KummerU,
    /// Ferrers' function of the first kind, on (-1, 1).
    LegendreP,
    /// Ferrers' function of the second kind.
    LegendreQ,
    /// A complete elliptic integral, of the parameter m.
    EllipticK,
    EllipticE,
}

impl Special {
    /// The name in the strict form.
    pub fn name(self) -> &'static str {
        use Special::*;
        match self {
            Abs => "abs",
            Arcosh => "arcosh",
            LowerLambert => "LambertW",
            Gamma | UpperGamma => "Gamma",
            Polygamma(_) => "psi",
            Zeta => "zeta",
            Erf => "erf",
            Erfi => "erfi",
            Ei => "Ei",
            Si => "Si",
            Ci => "Ci",
            AiryAi => "AiryAi",
            AiryBi => "AiryBi",
            AiryAiPrime => "AiryAiPrime",
            AiryBiPrime => "AiryBiPrime",
            BesselJ => "BesselJ",
            BesselY => "BesselY",
            BesselI => "BesselI",
            BesselK => "BesselK",
            Hypergeometric(_) => "hypergeom",
            KummerU => "KummerU",
            LegendreP => "LegendreP",
            LegendreQ => "LegendreQ",
            EllipticK => "EllipticK",
            EllipticE => "EllipticE",
        }
    }

    /// The call of the function, as the language writes it.
    pub fn call(self, mut arguments: Vec<Expr>) -> Expr {
        match self {
            Special::LowerLambert => arguments.push(Expr::number(-1)),
            Special::Polygamma(order @ 1..) => arguments.insert(0, Expr::number(order)),
            Special::Hypergeometric(upper) => {
                let point = arguments.split_off(arguments.len() - 1);
                let lower = arguments.split_off(upper);
                let lists = [arguments, lower].map(|entries| Syntax::List(entries).into());
                arguments = lists.into_iter().chain(point).collect();
            }
            _ => {}
        }
        Expr::call(self.name(), arguments)
    }
}
