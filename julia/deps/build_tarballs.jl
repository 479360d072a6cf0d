# The BinaryBuilder recipe of RealRadical_jll, for the commit that is checked out.
#
#     julia julia/deps/build_tarballs.jl --deploy=local x86_64-linux-gnu
#
# For Yggdrasil, write the public URL, a commit and the version in place of the first three definitions.

using BinaryBuilder

repository = dirname(dirname(@__DIR__))
commit = readchomp(`git -C $repository rev-parse HEAD`)
version = VersionNumber(match(r"^version = \"(.*)\""m, read(joinpath(repository, "Cargo.toml"), String))[1])

sources = [GitSource(repository, String(commit))]

# OpenBLAS32_jll has 32-bit integers and other names than Julia's own BLAS, so the two never meet.
script = raw"""
cd ${WORKSPACE}/srcdir/*/
export REALRADICAL_BLAS="-L${libdir} -lopenblas"
cargo build --release --locked --lib --no-default-features
install -Dm 755 "target/${rust_target}/release/librealradical.${dlext}" "${libdir}/librealradical.${dlext}"
install -Dm 644 include/realradical.h "${includedir}/realradical.h"
install_license LICENSE-MIT LICENSE-APACHE
"""

platforms = [Platform(processor, system) for processor in ("x86_64", "aarch64") for system in ("linux", "macos")]
products = [LibraryProduct("librealradical", :librealradical)]
dependencies = [Dependency("OpenBLAS32_jll")]

build_tarballs(
    ARGS, "RealRadical", version, sources, script, platforms, products, dependencies;
    compilers = [:c, :rust], julia_compat = "1.6",
)
