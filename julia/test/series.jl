weights, points = [0.25, 0.75], [-1.0 3.0; 2.0 2.0]
σ = series(weights, points, (x, y), 4)

@testset "construction" begin
    L = monomials((x, y), 0:4)
    @test moment(weights, points)([2, 1]) == σ[x^2 * y] == 14
    @test collect(series(weights, points, L)) == collect(series(moment(weights, points), L)) == collect(σ)
    @test collect(series([m => σ[m] for m in L])) == collect(σ)
    @test [dual(3x^2 * y - x)[m] for m in (x^2 * y, x, y)] == [3, -1, 0]
    @test sprint(show, σ) == "Series in x, y with 15 moments to degree 4"
    @test occursin("x^2 => 7.0", display_of(σ))
    @test_throws DimensionMismatch series([1.0], points, (x, y), 2)
    @test_throws ArgumentError series([2x => 1.0])
    @test_throws LibraryError series([x => NaN])
end

@testset "operations" begin
    @test dot(σ, x + 1) == 3 && dot(σ, x, x - y) == 3 && dot(σ, 2) == 2
    @test dot((x - 3) * σ, y) == -2 && (2σ)[x] == 4
    @test hankel(σ, [1, x], [1, x, y]) == [1 2 2; 2 7 4]
    @test length(truncate(σ, 1)) == 3
    @test transported(σ) == σ != 2σ
    @test occursin("order 3", thrown(() -> dot(σ, x^5)).message)
    @test_throws LibraryError annihilator(truncate(σ, 2), 2)
end

@testset "annihilator" begin
    K, In, P, B = annihilator(σ, monomials((x, y), 0:2))
    @test In == [y, x^2] && B == [1, x]
    @test all(K .≈ [y - 2, x^2 - 2x - 3]) && all(P .≈ [one(x), x - 2])
    @test eltype(coefficients(K[1])) == Float64
    @test annihilator(σ, 2)[2] == annihilator(σ, monomials((x, y), 2:-1:0))[2] == In
    @test annihilator(σ, [1, x, x^2, y], 1e-6)[2] == [x^2, y]

    diagonal = series(weights, [0 1; 0 1], (x, y), 2)
    @test annihilator(diagonal, [1, x, y])[2] == [y] && annihilator(diagonal, [1, y, x])[2] == [x]
end

@testset "decomposition" begin
    @test flat_degree(σ) == 2 && flat_degree(truncate(σ, 2)) === nothing
    @test all(decompose(transported(σ)) .≈ (weights, points))
    @test thrown(() -> decompose(truncate(σ, 2))).code == :inconclusive
end

@testset "a series keeps its centre and its digits" begin
    angles = 0:24
    far = transported(series(fill(0.04, 25), [1e6 .+ cos.(angles) 2 .* sin.(angles)]', monomials((x, y), 0:8)))
    @test annihilator(far, 4)[2] == [y^2]
    @test dot(far, (x - 10^6)^4) ≈ 0.04 * sum(cos.(angles) .^ 4)
    @test thrown(() -> annihilator(series(collect(far)), 4)).code == :inconclusive
    @test decompose([series([3, -3, 1], [1 2 3], x, 6)]) == ([3, -3, 1], [1 2 3])
end

@testset "arithmetic" begin
    τ = series([1.0], reshape([3.0, 2.0], 2, 1), (x, y), 3)
    @test decompose(σ - 0.75τ) == ([0.25], reshape([-1.0, 2.0], 2, 1)) && length(σ + τ) == 10
    @test norm(-σ / 2 + σ * 0.5) == 0 && norm(τ, Inf) == 27 && dot(x + 1, σ) == 3
    @test series(weights, reverse(points, dims = 1), (y, x), 4) ≈ σ
    @test_throws ArgumentError σ + dual(z)
    @test dual(dual(1 + x) + dual(x^3)) == 1 + x + x^3 && dual(dual(1 + x) * dual(1 - x)) == 1 - x^2
    @test collect(series([1], ones(1, 1), x, 2) * dual(1 - x)) == [1 => 1, x => 0, x^2 => 0]
    @test dual(6x^2 * y + x^3, 3)[x^2 * y] == 2 && dual(dual(6x^2 * y + x^3, 3), 3) == 6x^2 * y + x^3
    L = monomials((x, y), 0:2)
    @test series(hankel(σ, L, L), L, L) ≈ σ && hankel(σ, [x - 2], [x + 1, 2]) == [3 0]
    @test_throws ArgumentError series([1 2; 3 4], [1, x], [1, x])
    A, support = matrixof(invsys(dual(x^2 + x * y + y)))
    @test size(A) == (5, 5) && rank(A) == 4 && support == [1, x, y, x^2, x * y]
    @test matrixof([x + 2y, x], [y, x]) == [2 1; 0 1]
end

@testset "Prony's method" begin
    w, Ξ = decompose(series(α -> 2cos(α[1] / 2 + α[2]) + 3, monomials((x, y), 0:3)))
    @test w ≈ [1, 1, 3] && Ξ ≈ cis.([-0.5 0.5 0; -1 1 0])
    w, Ξ = [1 + 2im, -1], [im 2; 1 -im]
    τ = series(w, Ξ, (x, y), 3)
    @test τ[x * y] == -2 + 3im && transported(τ) == τ && norm(im * τ - series(im * w, Ξ, (x, y), 3)) < 1e-14
    for rule in (nothing, eps_rkf(1e-9), cst_rkf(2))
        @test all(decompose(series(collect(τ)), rule) .≈ (w, Ξ))
    end
    @test thrown(() -> decompose(τ, cst_rkf(3))).code == :inconclusive
    @test all(vdm_newton(w .+ 0.1, Ξ .- 0.1im, τ) .≈ (w, Ξ))
    @test all(vdm_newton(weights .+ 0.1, points .+ 0.2, σ, monomials((x, y), 0:3)) .≈ (weights, points))

    f = 2x^9 * y - 3.5y^4 + x
    for black_box in (f, v -> f((x, y) => v))
        c, E = sparse_decompose(black_box, [0.9, 1.1], (x, y), 3)
        @test sparse_pol(c, E', (x, y)) ≈ f
    end
    @test thrown(() -> sparse_decompose(f, [0.9, 1.1], (x, y), 2)).code == :inconclusive
end

@testset "measured and barely enough moments" begin
    noise = [0.1 * sin(k^2) for k in 0:39]
    record = series(α -> 4 * 0.99^α[1] * sin(0.4α[1]) + noise[α[1]+1], monomials((x,), 0:39))
    @test occursin("give a rank such as 2", thrown(() -> decompose(record)).message)
    for rule in (cst_rkf(2), eps_rkf(0.1))
        @test maximum(abs, decompose(record, rule)[2] - 0.99 * cis.([-0.4 0.4])) < 0.005
    end
    @test cst_rkf(2)([3.0, 2.0, 1.0]) == 2
    @test sparse_decompose(v -> 1000v[1]^2 - v[1]^7, [0.9], (x,), 3)[2] == [7 2]
end
