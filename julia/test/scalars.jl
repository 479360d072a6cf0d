using RealRadical.Scalars: big_float, exact, number_string

@testset "a BigFloat is read by its bits" begin
    @test coefficients(x - big"1.5") == [1, -3 // 2]
    c = big(2.0)^100 + big(2.0)^-100
    @test real_radical([x - c]).basis == [x - (big(2)^200 + 1) // big(2)^100]
    @test exact(-BigFloat(0.1, precision = 80)) == -3602879701896397 // big(2)^55
    @test exact(big"0.0") == 0
    @test_throws ArgumentError exact(big"NaN")
    @test_throws ArgumentError exact(big(2.0)^(10^9))
end

@testset "a decimal comes back from its BigFloat" begin
    for text in ["1.0", "-0.001234", "999999.5", "1.0e6", "9.99999999999999999999999999999e-400", "7.25e-5", "0.0"]
        mantissa, power = [split(text, 'e'); "0"]
        whole, fraction = split(mantissa, '.')
        value = parse(BigInt, whole * fraction) * (big(10) // 1)^(parse(Int, power) - length(fraction))
        @test number_string(big_float(value, 30)) == text
        @test big_float(value, 30) == BigFloat(text, precision = 101)
    end
    @test number_string(big_float(1 - 1 // big(10)^21, 20)) == "1.0"
end

@testset "doubles are correctly rounded" begin
    nearest_double = RealRadical.Scalars.nearest_double
    @test nearest_double((2^53 + 1) // 7) == Float64(BigFloat(2^53 + 1) / 7) != 2.0^53 / 7
    @test nearest_double(1 + 1 // big(2)^53 + 1 // big(2)^900) == nextfloat(1.0)
    @test nearest_double.([0 // 1, -1 // 0, -1 // 3]) == [0.0, -Inf, -1 / 3]
    @test only(real_radical([x^2 - 2], [x], (x,)).components).point == [sqrt(2)]
    @test sort([-coefficients(only(c.equations))[2] for c in components([x^2 - 2], [], (x,))]) == [-sqrt(2), sqrt(2)]
end

@testset "only the digits asked for are printed" begin
    root = "1.259921049894873164767210607278228350570"
    result = real_radical([x^3 - 2], digits = 40)
    @test string(result) == "Real radical (x - $(rstrip(root, '0')))"
    @test endswith(display_of(only(result.components)), "through ($(rstrip(root, '0')))")
    long = string(only(real_radical([x^2 - 2], [x], digits = 120, (x,)).basis))
    @test replace(long, "x - 1." => "1") == rstrip(string((isqrt(2big(10)^240) + 5) ÷ 10), '0')
end
