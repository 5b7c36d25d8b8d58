//! `math:`, on numbers.

use crate::builtins::Fold;
use crate::builtins::operations::list::LENGTH;
use crate::builtins::operations::math::*;
use crate::builtins::operations::trigonometry::*;

builtins! {
    "math";
    "equalTo" "The same number" [In In NUMBER_EQUAL, In Out NUMBER_VALUE, Out In NUMBER_VALUE];
    "notEqualTo" "Numbers that are not the same" [In In NUMBER_NOT_EQUAL];
    "lessThan" "A smaller number" [In In LESS_THAN];
    "greaterThan" "A greater number" [In In GREATER_THAN];
    "notLessThan" "A number that is not smaller" [In In NOT_LESS_THAN];
    "notGreaterThan" "A number that is not greater" [In In NOT_GREATER_THAN];
    "sum" "The sum of a list" [ListIn Out SUM]
        Fold { step: &ADD, start: |terms| terms.integer(0), split: None };
    "product" "The product of a list" [ListIn Out PRODUCT]
        Fold { step: &MULTIPLY, start: |terms| terms.integer(1), split: None };
    "difference" "The first less the second"
        [(In In) Out SUBTRACT, (In Out) In SUBTRACT, (Out In) In ADD];
    "quotient" "The first divided by the second" [(In In) Out QUOTIENT];
    "integerQuotient" "The quotient, rounded down to an integer" [(In In) Out INTEGER_QUOTIENT];
    "remainder" "What is left of a division of integers, with the divisor's sign"
        [(In In) Out REMAINDER];
    "exponentiation" "The first to the power of the second"
        [(In In) Out POWER, (In Out) In EXPONENT];
    "logarithm" "The logarithm of the first to the base of the second" [(In In) Out LOGARITHM];
    "negation" "The number with the other sign" [In Out NEGATION, Out In NEGATION];
    "absoluteValue" "The number without its sign" [In Out ABSOLUTE_VALUE];
    "rounded" "The nearest whole number, of the same type; a tie goes up" [In Out ROUNDED];
    "roundedTo" "`(number places)`: rounded to so many places after the point"
        [(In In) Out ROUNDED_TO];
    "floor" "The nearest integer that is not greater" [In Out FLOOR];
    "ceiling" "The nearest integer that is not smaller" [In Out CEILING];
    "min" "The smallest member of a list" [ListIn Out MINIMUM];
    "max" "The greatest member of a list" [ListIn Out MAXIMUM];
    "memberCount" "Another name for `list:length`" [ListIn Out LENGTH];
    "sin" "The sine" [In Out SIN, Out In ASIN];
    "cos" "The cosine" [In Out COS, Out In ACOS];
    "tan" "The tangent" [In Out TAN, Out In ATAN];
    "asin" "The arc sine" [In Out ASIN, Out In SIN];
    "acos" "The arc cosine" [In Out ACOS, Out In COS];
    "atan" "The arc tangent" [In Out ATAN, Out In TAN];
    "atan2" "`(y x)`: the angle of that point" [(In In) Out ATAN2];
    "sinh" "The hyperbolic sine" [In Out SINH, Out In ASINH];
    "cosh" "The hyperbolic cosine" [In Out COSH, Out In ACOSH];
    "tanh" "The hyperbolic tangent" [In Out TANH, Out In ATANH];
    "asinh" "The inverse hyperbolic sine" [In Out ASINH, Out In SINH];
    "acosh" "The inverse hyperbolic cosine" [In Out ACOSH, Out In COSH];
    "atanh" "The inverse hyperbolic tangent" [In Out ATANH, Out In TANH];
    "degrees" "Radians as degrees" [In Out DEGREES, Out In RADIANS];
    "radians" "Degrees as radians" [In Out RADIANS, Out In DEGREES];
}
