//! Links LAPACK and BLAS for `ndarray-linalg`, whose own back-end features fail on Debian.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const ADVICE: &str = "\
LAPACK was not found. Install it and build again:
  Debian, Ubuntu:  apt-get install liblapack-dev gfortran
  Fedora:          dnf install lapack-devel
  conda-forge:     conda install \"liblapack=*=*netlib\"
  Arch:            pacman -S lapack
or set LAPACK_DIR to the folder that holds liblapack and libblas.";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=LAPACK_DIR");
    if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-link-lib=framework=Accelerate");
        return;
    }
    // Loading the C++ library that HiGHS needs would add to the command's start-up.
    link_into_command("stdc++");
    if let Some(folder) = env::var_os("LAPACK_DIR") {
        println!("cargo::rustc-link-search=native={}", folder.display());
        if env::var_os("CARGO_CFG_UNIX").is_some() {
            println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
        }
        link("dylib", &["lapack", "blas"]);
        return;
    }
    // Linked statically, the command starts faster and runs where LAPACK is not installed.
    let archives = ["lapack", "blas"];
    let folder = out_dir().join("linear-algebra");
    if archives.iter().all(|name| copy_archive(name, &folder)) && link_into_command("gfortran") {
        println!("cargo::rustc-link-search=native={}", folder.display());
        link("static:-bundle", &archives);
        link("dylib", &["gfortran"]);
        if link_into_command("quadmath") {
            println!("cargo::rustc-link-arg-bins=-lquadmath");
        }
    } else if folder_of("liblapack.so").is_some() {
        link("dylib", &["lapack", "blas"]);
    } else {
        for line in ADVICE.lines() {
            println!("cargo::error={line}");
        }
    }
}

/// Lets the linker find a runtime's archive before its shared library, and returns whether there is one.
/// That holds for the command alone: such an archive may not fit into a shared object, as Python's module is.
fn link_into_command(name: &str) -> bool {
    let folder = out_dir().join(name);
    let is_there = copy_archive(name, &folder);
    if is_there {
        println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    }
    is_there
}

fn out_dir() -> PathBuf {
    env::var_os("OUT_DIR").unwrap_or_default().into()
}

fn link(kind: &str, libraries: &[&str]) {
    for library in libraries {
        println!("cargo::rustc-link-lib={kind}={library}");
    }
}

/// Puts a static library where no shared one lies beside it, and returns whether there is one.
///
/// Debian keeps the reference archives in folders of their own, and may point the plain names at
/// OpenBLAS, whose threads slow small problems down.
fn copy_archive(name: &str, to: &Path) -> bool {
    let file = format!("lib{name}.a");
    let from = folder_of(&format!("{name}/{file}")).or_else(|| folder_of(&file));
    fs::create_dir_all(to).is_ok()
        && from.is_some_and(|from| fs::copy(from.join(&file), to.join(&file)).is_ok())
}

/// Asks the C compiler where a library is. It echoes the name of one that it cannot find.
fn folder_of(file: &str) -> Option<PathBuf> {
    let compiler = env::var("RUSTC_LINKER").unwrap_or_else(|_| "cc".into());
    let output = Command::new(compiler).arg(format!("-print-file-name={file}")).output().ok()?;
    let path = PathBuf::from(String::from_utf8(output.stdout).ok()?.trim());
    (path.is_absolute() && path.exists()).then(|| path.parent().map(PathBuf::from))?
}
