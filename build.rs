//! Links BLAS and LAPACK.
//!
//! On Linux the library carries a private copy of OpenBLAS, cut from the archive that pkg-config points to.
//! `REALRADICAL_BLAS` overrides that with another archive of OpenBLAS, or with the linker's flags for any BLAS and
//! LAPACK with 32-bit integers, such as `-L/opt/lib -lflexiblas`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Raised only when a C function is removed or changes its meaning. It is the number in the soname.
const ABI_VERSION: u32 = 1;

/// The routines that the private copy offers: first Clarabel's, then those of src/numeric/dense.
const ROUTINES: &str = "dgemm dgemv dgesdd dgesv dgesvd dpotrf dpotrs dsyevr dsymv dsyr2k dsyrk \
    dgeev dgeqrf dormqr dsyev dtrtrs zgeev zgesdd realradical_blas_ready";

/// What makes the copy a good guest.
const SHIM: &str = "src/numeric/dense/openblas.c";

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed={SHIM}");
    println!("cargo::rustc-check-cfg=cfg(private_blas)");
    println!("cargo::rustc-env=RR_ABI_VERSION={ABI_VERSION}");
    let (out, system) = (PathBuf::from(env::var("OUT_DIR")?), env::var("CARGO_CFG_TARGET_OS")?);
    let flags = match setting("REALRADICAL_BLAS") {
        Some(archive) if archive.ends_with(".a") => link_private(Path::new(&archive), &out)?,
        Some(flags) => flags,
        None if system == "macos" => "-framework Accelerate".into(),
        None if system == "linux" => link_system_archive(&out),
        None => shared_openblas(),
    };
    link_shared(&flags)?;

    // Cargo puts the libraries three folders above OUT_DIR. A dependant's folder is left alone.
    if let (Some(folder), Some(_)) = (out.ancestors().nth(3), option_env!("CARGO_PRIMARY_PACKAGE")) {
        // `make install` adds these flags to the pkg-config file.
        fs::write(folder.join("realradical.blas"), &flags)?;
    }
    Ok(())
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// The flags that link the system's shared OpenBLAS.
fn shared_openblas() -> String {
    let Ok(library) = pkg_config::Config::new().cargo_metadata(false).probe("openblas") else {
        return "-lopenblas".into();
    };
    let folders = library.link_paths.iter().map(|folder| format!("-L{}", folder.display()));
    let libraries = library.libs.iter().map(|name| format!("-l{name}"));
    Vec::from_iter(folders.chain(libraries)).join(" ")
}

fn link_shared(flags: &str) -> Result<()> {
    let mut words = flags.split_whitespace();
    while let Some(word) = words.next() {
        if let Some(folder) = word.strip_prefix("-L") {
            println!("cargo::rustc-link-search=native={folder}");
        } else if let Some(library) = word.strip_prefix("-l") {
            println!("cargo::rustc-link-lib={library}");
        } else if let ("-framework", Some(framework)) = (word, words.next()) {
            println!("cargo::rustc-link-lib=framework={framework}");
        } else {
            return Err(
                format!("REALRADICAL_BLAS takes an archive, or -L, -l and -framework, not {word}").into()
            );
        }
    }
    Ok(())
}

/// Links a private copy of the system's OpenBLAS if it can. Gives the flags that are still needed.
fn link_system_archive(out: &Path) -> String {
    let archive = match pkg_config::get_variable("openblas", "libdir") {
        Ok(folder) => Ok(Path::new(&folder).join("libopenblas.a")),
        Err(_) => run(tool("CC", "cc").arg("-print-file-name=libopenblas.a")).map(|path| path.trim().into()),
    };
    archive.and_then(|archive| link_private(&archive, out)).unwrap_or_else(|failure| {
        let cause = failure.to_string().replace('\n', " ");
        println!("cargo::warning=BLAS will be shared with the host, as no private copy can be made: {cause}");
        shared_openblas()
    })
}

/// Joins the shim and the needed members of an archive in one object, and hides all its names but the routines.
/// The shared library and `make install` hide those too. Gives the flags that are still needed, which are none.
fn link_private(archive: &Path, out: &Path) -> Result<String> {
    let archive = archive.canonicalize().map_err(|error| format!("{}: {error}", archive.display()))?;
    println!("cargo::rerun-if-changed={}", archive.display());
    let (object, library) = (out.join("blas.o"), out.join("librealradical_blas.a"));
    let routines = |flag: &'static str| ROUTINES.split_whitespace().map(move |name| format!("{flag}{name}_"));

    run(tool("CC", "cc")
        .args(["-O2", "-fPIC", "-r", "-nostdlib", "-Wl,--wrap=blas_memory_alloc,--wrap=blas_memory_free"])
        .args(routines("-Wl,--undefined="))
        .args([Path::new(SHIM), &archive, Path::new("-o"), &object]))?;
    // Weak names give way where a Rust dependant links a BLAS of its own.
    run(tool("OBJCOPY", "objcopy")
        .args(routines("--keep-global-symbol="))
        .args(routines("--weaken-symbol="))
        .arg(&object))?;
    // A copy that needs more than the C library, as one built with OpenMP does, fails here.
    let trial = out.join("trial.so");
    run(tool("CC", "cc")
        .args(["-shared", "-Wl,-z,defs", "-o"])
        .args([&trial, &object])
        .args(["-lm", "-pthread"]))?;
    run(tool("AR", "ar").arg("rcs").args([&library, &object]))?;
    [object, trial].iter().try_for_each(fs::remove_file)?;

    println!("cargo::rustc-link-search=native={}", out.display());
    println!("cargo::rustc-link-lib=static:+whole-archive=realradical_blas");
    println!("cargo::rustc-cfg=private_blas");
    Ok(String::new())
}

/// The program that a variable names, perhaps with arguments, or else the usual one.
fn tool(variable: &str, usual: &str) -> Command {
    let line = setting(variable).unwrap_or_default();
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or(usual));
    command.args(words);
    command
}

fn run(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{}: {error}", command.get_program().display()))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
