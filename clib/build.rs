//! Names the shared library after the ABI version in the header.

use std::path::PathBuf;
use std::{env, fs};

const HEADER: &str = "../include/realradical.h";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={HEADER}");
    if matches!(env::var("CARGO_CFG_TARGET_OS")?.as_str(), "macos" | "windows") {
        return Ok(());
    }
    let header = fs::read_to_string(HEADER)?;
    let version = header.lines().find_map(|line| line.strip_prefix("#define RR_ABI_VERSION "));
    let soname = format!("librealradical.so.{}", version.ok_or("the header has no RR_ABI_VERSION")?);
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}");

    // Cargo puts the libraries three folders above OUT_DIR. A program linked there asks the loader for the soname.
    #[cfg(unix)]
    if let Some(folder) = PathBuf::from(env::var("OUT_DIR")?).ancestors().nth(3)
        && !folder.join(&soname).is_symlink()
    {
        std::os::unix::fs::symlink("librealradical.so", folder.join(&soname))?;
    }
    Ok(())
}
