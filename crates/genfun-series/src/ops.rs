//! Operator boilerplate.

/// Derives the owned forms of binary operators from the form that borrows both operands.
#[macro_export]
macro_rules! forward_ops {
    ($type:ty: $($trait:ident $method:ident),*) => {$(
        impl std::ops::$trait<$type> for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(self, &other)
            }
        }
    )*};
}

/// Derives subtraction, owned operands, `+=` and `-=` from `&a + &b`, `&a * &b` and `-&a`.
#[macro_export]
macro_rules! ring_ops {
    ($type:ty) => {
        $crate::forward_ops!($type: Add add, Sub sub, Mul mul);
        impl std::ops::Sub for &$type {
            type Output = $type;
            fn sub(self, other: &$type) -> $type {
                std::ops::Add::add(self, &-other)
            }
        }
        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                -&self
            }
        }
        impl std::ops::AddAssign<$type> for $type {
            fn add_assign(&mut self, other: $type) {
                *self = &*self + &other;
            }
        }
        impl std::ops::SubAssign<$type> for $type {
            fn sub_assign(&mut self, other: $type) {
                *self = &*self - &other;
            }
        }
    };
}
