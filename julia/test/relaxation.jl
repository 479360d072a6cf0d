circle = x^2 + y^2 - 1

@testset "the paper's listings" begin
    v, M = minimize(one(x), [x * y * z, z * (x^2 + y^2 + z^2 + y), y * (y + z)], [], X, 8, RealRadical.Optimizer())
    σ = only(get_series(M))
    @test v == 1 && length(σ) == binomial(19, 3) && σ[1] ≈ 1
    K, In, P, B = annihilator(σ, monomials(X, 0:3))
    @test In == [z, x * y, y^2] && length(P) == length(B)
    @test maximum(distance.(K, [z + y, x * y, y^2 + 0.5y])) < 1e-9
    @test thrown(() -> get_minimizers(M)).code == :inconclusive

    ξ = [-1.5667884102749219, -0.5028780359864093]
    dist = sum((ξ - vec((x, y))) .^ 2)
    v, M = minimize(dist, [x^2 + y^2 + 0.01], [9 - dist], (x, y), 4)
    @test string(termination_status(M.model)) == "INFEASIBLE" && v == Inf && size(get_minimizers(M)) == (2, 0)
    @test_throws ArgumentError get_series(M)
    v, M = minimize(dist, [circle + 0.01], [9 - dist], (x, y), 4)
    @test get_minimizers(M) ≈ sqrt(0.99) * normalize(ξ) atol = 1e-7
end

@testset "the forms of a call" begin
    v, M = maximize(x^2, [circle], [], [x, y], 2, RealRadical.Optimizer)
    weights, points = get_measure(transported(M))
    @test v ≈ 1 && termination_status(M) == RealRadical.OPTIMAL && sum(weights) ≈ 1
    @test points == get_optimizers(M) ≈ [-1 1; 0 0]
    @test get_minimizers(M, 4) ≈ points atol = 1e-4
    @test occursin(r"order 2: OPTIMAL, with value .* at 2 points", sprint(show, M))

    @test optimize(:inf, x + y, [circle], [], (x, y), 1)[1] ≈ -sqrt(2)
    @test optimize([(x + y, "max"), (circle, "<=0"), (x, [-Inf, 0.6]), (y, ">=0")], (x, y), 1)[1] ≈ 1.4
    @test optimize([(x, "inf"), (x - y, "=0"), (y, [2, 3])], (x, y), 1)[1] ≈ 2
    @test termination_status(optimize([(x^2 + 1, "=0")], x, 1)[2]) == RealRadical.INFEASIBLE
    @test maximize(x^2, [], [], x, 1)[1] == Inf
    @test minimize(x, [circle], [], (x, y), 1, solver = :clarabel)[1] ≈ -1 atol = 1e-7

    @test_throws ArgumentError optimize([(x, "=1")], x, 1)
    @test_throws ArgumentError optimize([(x, "inf"), (x, "sup")], x, 1)
    @test occursin("order 3", thrown(() -> minimize(x, [x^5 - 1], [], x, 2)).message)
    @test thrown(() -> minimize(x, [], [1 - x^2 - y^2 - z^2], X, 6, memory_limit = 100_000)).code == :too_large
end

@testset "Julia's BLAS beside the library's" begin
    A = [inv(i + j) + (i == j) for i in 1:200, j in 1:200]
    before = eigvals(Symmetric(A * A))
    @test minimize(x * y * z, [], [3 - x^2 - y^2 - z^2], X, 4)[1] ≈ -1
    @test eigvals(Symmetric(A * A)) ≈ before ≈ eigvals(Symmetric(A)) .^ 2
end

@testset "another solver, through SDPA files" begin
    program, solution = joinpath.(mktempdir(), ("program.dat-s", "solution"))
    write_sdpa(program, x + y, [circle], [], (x, y), 2)
    @test occursin(r"^\s*8\b"m, read(program, String))
    run(pipeline(`csdp $program $solution`, devnull))
    @test dot(read_sdpa(solution, [circle], [], (x, y), 2), x + y) ≈ -sqrt(2) atol = 1e-6
end

@testset "sparse and polar relaxations" begin
    v, M = minimize((x^2 - 1)^2 + (y - x)^2 + (z - y^2)^2, [], [], X, 2, sparse = true)
    @test abs(v) < 1e-12 && get_minimizers(M) ≈ [-1 1; -1 1; 1 1]

    cusp = [x^3 - y^2, 1 - x]
    @test preordering(cusp) == [cusp; cusp[1] * cusp[2]]
    @test minimize(x, [], cusp, (x, y), 2)[1] < -0.01
    v, M = polar_minimize(x, [], preordering(cusp), (x, y), 4)
    @test v == 0 && get_minimizers(M) == zeros(2, 1)
end

@testset "what a value rests on" begin
    v, M = maximize(3x + 4y, [], [25 - x^2 - y^2], (x, y), 1)
    @test M.proved && M.bound == v == 25 && isempty(M.warnings) && endswith(sprint(show, M), "(proved)")
    v, M = optimize(MOM.Model(:inf, x + y, [circle], [], (x, y), 1))
    @test !M.proved && -sqrt(2) - 1e-7 < M.bound < -sqrt(2)

    v, M = @test_logs (:warn, r"only if the minimum is attained") polar_minimize((x * y - 1)^2 + x^2, [], [], (x, y), 2)
    @test v ≈ 1 && !M.proved && M.bound == -Inf && occursin("attained", sprint(show, M))
end

@testset "the successor's forms" begin
    tagged = [(x^2, "sup"), (circle, "=0")]
    for (v, M) in (optimize(:Max, x^2, [circle], [], (x, y), 3), optimize(MOM.Model(tagged, (x, y), 3)))
        σ = get_series(M)
        @test v ≈ σ[x^2] ≈ dot(σ, x^2 + y) ≈ dot(x^4, σ) ≈ only(hankel(σ, [x], [x])) ≈ 1 && length(truncate(σ, 1)) == 3
        @test all(get_measure(M, 1e-6) .≈ ([0.5, 0.5], [-1 1; 0 0]))
        @test_throws ArgumentError dot(RealRadical.Series[σ; σ], x)
    end
end

@testset "the default optimizer" begin
    try
        mpo_optimizer(RealRadical.Optimizer, "QUIET" => true, "memory_limit" => 1000)
        @test thrown(() -> minimize(x, [circle], [], (x, y), 2)).code == :too_large
        @test minimize(x, [circle], [], (x, y), 2, RealRadical.Optimizer())[1] ≈ -1
        @test_throws ArgumentError mpo_optimizer(RealRadical.Optimizer, "no_such_option" => 1)
    finally
        mpo_optimizer(RealRadical.Optimizer)
    end
end
