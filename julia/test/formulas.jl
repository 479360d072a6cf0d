@testset "a formula is solved, and is no list of constraints" begin
    problem = parse_problem("x = 1 or abs(x) = 2")
    @test !RealRadical.is_conjunction(problem) && problem != parse_problem("x = 1 or x = 3")
    for copy in (problem, transported(problem))
        @test real_radical(copy).basis == [(x - 1) * (x^2 - 4)]
    end
    @test real_radical(RealRadical.and(problem, "x < 0, y = x")).basis == [y + 2, x + 2]
    @test thrown(() -> witness_sets(problem)).code == :invalid
    push!(problem.equations, x)
    @test_throws ArgumentError real_radical(problem)
end

@testset "a projection keeps its variables" begin
    curve = Problem([x - z^2, y - z^3])
    for image in (RealRadical.keep(curve, (x, y)), transported(RealRadical.eliminate(curve, ["z"])))
        @test image.variables == [x, y] && real_radical(image).basis == [x^3 - y^2]
    end
end

@testset "decide gives a verdict" begin
    @test decide([x^2 + 1]).satisfiable === false
    @test decide([x^2 - 2], [x], [x]).point ≈ [sqrt(2)]
    @test decide([], [], [x, y], positive = [x, y], claim = "x/y + y/x >= 2").holds
    verdict = decide([3x - 1], claim = "x*z != 1")
    @test verdict.holds === false && verdict.variables == [x, z] && verdict.point == [1 // 3, 3]
    @test decide([x^2 - 2], time_limit = 0).cause == :time_limit
end
