# Numbers between exact and floating-point form. Nothing here reads or sets BigFloat's global precision, which
# threads share, or relies on MPFR's printing, which differs between its versions.
module Scalars

const Exact = Rational{BigInt}

not_finite(c::Real) = throw(ArgumentError("$(Float64(c)) is not a finite number"))

"A `BigFloat` whose binary exponent is larger than this has too many digits to write out."
const MAX_EXPONENT = 1 << 24

"A real number as a rational. A machine float is read as its shortest decimal, and any other by its bits."
exact(c::Union{Integer,Rational})::Exact = isfinite(c) ? Exact(c) : not_finite(c)
exact(c::Real)::Exact = exact(Float64(c))
exact(c::AbstractFloat)::Exact = exact(BigFloat(c, precision = max(2precision(c), 256)))

function exact(c::Base.IEEEFloat)::Exact
    isfinite(c) || not_finite(c)
    parts = match(r"^(-?\d+)\.?(\d*)(?:[ef]([-+]?\d+))?$", string(c))
    exponent = parse(Int, something(parts[3], "0")) - length(parts[2])
    parse(BigInt, parts[1] * parts[2]) * Exact(10)^exponent
end

function exact(c::BigFloat)::Exact
    isfinite(c) || not_finite(c)
    significand, exponent, sign = Base.decompose(c)
    abs(exponent) <= MAX_EXPONENT || throw(ArgumentError("a number of size 2^$exponent is out of range"))
    sign * significand * Exact(2)^exponent
end

"The `BigFloat` nearest to a rational, with just the precision that keeps a decimal of this many digits."
function big_float(value::Exact, digits::Int)::BigFloat
    bits = ceil(Int, digits * log2(10)) + 1
    BigFloat(hexadecimal(value, bits), precision = bits)
end

"The nearest double. Julia's own conversion of a `Rational` rounds the numerator and the denominator first."
nearest_double(c::Real)::Float64 = Float64(c)
nearest_double(c::Rational)::Float64 = isfinite(c) ? Float64(BigFloat(hexadecimal(Exact(c), 53), precision = 64)) : c

"A float of at most `bits + 4` bits, as text, that rounds as `value` does to `bits` bits or fewer."
function hexadecimal(value::Exact, bits::Int)::String
    shift = bits + 2 + ndigits(denominator(value), base = 2) - ndigits(numerator(value), base = 2)
    scaled = abs(value) * Exact(2)^shift
    quotient, remainder = divrem(numerator(scaled), denominator(scaled))
    # One more bit tells whether anything was cut off, so that the one rounding is right.
    significand = 2quotient + !iszero(remainder)
    "$(value < 0 ? "-" : "")0x$(string(significand, base = 16))p$(-shift - 1)"
end

"A number as text. Of a `BigFloat`, only the digits that its precision vouches for."
number_string(c::Real)::String = string(c)
number_string(c::Rational)::String = string(isinteger(c) ? numerator(c) : c)

function number_string(c::BigFloat)::String
    (iszero(c) || !isfinite(c)) && return string(Float64(c))
    size, count = abs(exact(c)), max(1, floor(Int, (precision(c) - 1) * log10(2)))
    power = ndigits(numerator(size)) - ndigits(denominator(size))
    size < Exact(10)^power && (power -= 1)
    rounded = string(floor(BigInt, size * Exact(10)^(count - 1 - power) + 1 // 2))
    # Rounding may have carried into one more digit.
    power += length(rounded) - count
    (signbit(c) ? "-" : "") * place_point(String(rstrip(rounded, '0')), power)
end

"The number `d.ddd × 10^power` as Julia writes a float."
function place_point(digits::String, power::Int)::String
    -5 < power < 0 && return "0." * "0"^(-power - 1) * digits
    whole, suffix = 0 <= power < 6 ? (power + 1, "") : (1, "e$power")
    padded = rpad(digits, whole + 1, '0')
    padded[1:whole] * "." * padded[whole+1:end] * suffix
end

end
