@testset "without a basis" begin
    result = real_radical([x * y, x * z], basis = false)
    @test result.status == :complete && result.basis === nothing && result.exact && isempty(result.partial)
    @test result.components == real_radical([x * y, x * z]).components
    @test string(result) == "Real radical with 2 components" && transported(result) == result
    @test x * y in result && !(x in result)
    @test thrown(() -> normal_form(x, result)).code == :invalid
end

@testset "the parts of an undecided result" begin
    part = """{"dimension": 0, "degree": 1, "equations": ["y", "x - 2"], "point": [2, 0]}"""
    json = """{"status": "undecided", "reason": "time", "variables": ["x", "y"], "basis": ["y^2"], "exact": true,
        "components": [], "partial": [$part]}"""
    handle = RealRadical.output(RealRadical.RadicalHandle, RealRadical.C.rr_radical_from_json, json)
    result = RealRadical.Radical(Problem([y^2], [], (x, y)), handle)
    @test isempty(result.components) && only(result.partial).equations == [y, x - 2]
    @test x * y^2 in result && !(x in result)
    @test thrown(() -> y in result).code == :inconclusive
end

@testset "over Q" begin
    result = real_radical([(x^3 - 2)^2 + y^2], over = :Q, certificate = true)
    @test result.over == :Q && result.basis == [y, x^3 - 2] && verify(result)
    @test normal_form(x^4 + y, result) == 2x
    @test_throws ArgumentError real_radical([x], over = :C)
end

@testset "exact equations" begin
    result = real_radical([x^2 - x - 1, y - 2x], exact = true)
    field = only(result.fields)
    @test maxdegree(field.minimal) == 2 && transported(result) == result
    for component in result.components
        low, high = [field.minimal(field.generator => t) for t in (component.root.low, component.root.high)]
        @test component.root.field == field && low * high < 0
        @test occursin("exactly", display_of(component))
    end
    @test iszero(normal_form(x^2 - x - 1, [field.equations; field.minimal]))
    @test y^2 - 2y - 4 in result && !(y - 3 in result)
end

@testset "membership" begin
    @test x - y in real_radical([(x - y)^2]) && !(x in real_radical([(x - y)^2]))
    @test 1 in real_radical([x^2 + 1])
    rounded = real_radical([(x^3 - 2)^2])
    @test x^3 - 2 in rounded && !(x - 1.2599210498948732 in rounded)
    @test_throws ArgumentError only(rounded.basis) in rounded
    @test_throws ArgumentError y in rounded
    @test thrown(() -> normal_form(x, rounded)).code == :invalid
end

@testset "quotients, angles and roots in text" begin
    @test real_radical(parse_problem("(x^2 - x)/x = 0")).basis == [x - 1]
    @polyvar cos_t sin_t
    @test real_radical(parse_problem("sin(2t) = 0, cos(t) > 0")).basis == [sin_t, cos_t - 1]

    problem = parse_problem("x = sqrt(2)*y, y = sqrt(2)")
    @test problem.variables == [x, y] && length(problem.roots) == 1
    for copy in (problem, transported(problem), deepcopy(problem))
        @test only(real_radical(copy).components).point ≈ [2, sqrt(2)]
    end
    @test x - 2 in real_radical(problem)
    push!(problem.equations, x)
    @test_throws ArgumentError real_radical(problem)
end

@testset "a parsed problem can be changed, and warns" begin
    problem = parse_problem("x^2 = 1")
    @test problem == Problem([x^2 - 1]) && isempty(problem.warnings)
    push!(problem.inequalities, x)
    @test real_radical(problem).basis == [x - 1]
    problem = @test_logs (:warn, r"labels") parse_problem("e1 = x^2 + y^2 - 5\ne2 = x - y")
    @test length(problem.warnings) == 1
end

@testset "rounded data warn, and can be reconciled" begin
    problem = Problem([3x + y - 3, x + (1 / 3) * y - 1])
    @test (@test_logs (:warn, r"^rounded data") real_radical(problem)).components[1].dimension == 0
    reconciled = @test_logs (:warn, r"^reconciled data") RealRadical.reconcile(problem)
    @test length(reconciled.equations) == 1
    result = @test_logs real_radical(reconciled)
    @test result.components[1].dimension == 1 && occursin("reconciled data", RealRadical.format(result, :text))
end

@testset "tables of points" begin
    @test RealRadical.format(real_radical([2x - 1, y + 3]), :csv) == "x,y\n0.5,-3.0"
    grid = real_radical([prod(x .- (1:12)), prod(y .- (1:12))])
    short = sprint(show, MIME"text/plain"(), grid, context = :limit => true)
    @test occursin("format(result, :full)", short) && count("\n", short) < 144 < count("\n", display_of(grid))
end
