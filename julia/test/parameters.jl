@testset "classify" begin
    result = classify(Problem([x^2 + y * x + z]), (y, z))
    @test result.status == :complete && result.counts == [0, 2] && result.boundary == [y^2 - 4z]
    @test all(region -> region.count == count_at(result, region.sample), result.regions)
    @test count_at(result, [1, 1 // 4]) == 1
    @test startswith(RealRadical.svg(transported(result)), "<svg")
    @test only(classify(result.problem, ["y", "z"], count = 2).counts) == 2
    @test RealRadical.find_count(result.problem, (y, z), 3) === nothing
    @test count_at(result, RealRadical.find_count(result.problem, (y, z), 0)) == 0
    @test thrown(() -> classify(result.problem, X)).code == :invalid

    line = classify(parse_problem("a*(x - 1) = 0"), ["a"])
    @test [interval.count for interval in line.intervals] == [1, nothing, 1]
    @test line.intervals[2] == (low = 0.0, high = 0.0, holds_low = true, holds_high = true, count = nothing)
    @test count_at(line, [0]) === nothing && occursin("polyline", RealRadical.svg(line, "x"))
    @test classify(Problem([x + y - z]), [z]).dimension == 1
end

@testset "formulas" begin
    result = formulas(Problem([(y * x - z) * (x^2 - y)]), (y, z))
    quotient, root = result.solutions
    @test (quotient.numerators, quotient.denominators, quotient.exceptions) == ([z], [y], [y])
    @test root.degree == 2 && root.minimal == result.generator^2 - y
    @test occursin("±sqrt(y)", display_of(result))
end
