//! Installs missing tools where that is possible, and says what to install where it is not.

use std::ffi::OsString;

use anyhow::{Result, bail};
use xshell::{Shell, cmd};

pub fn is_root(shell: &Shell) -> bool {
    cmd!(shell, "id -u").quiet().read().is_ok_and(|id| id == "0")
}

pub fn is_debian_12(shell: &Shell) -> bool {
    shell.read_file("/etc/debian_version").is_ok_and(|version| version.starts_with("12"))
}

fn can_install(shell: &Shell) -> bool {
    is_root(shell) && which::which("apt-get").is_ok()
}

pub fn apt_install(shell: &Shell, packages: &[&str]) -> Result<()> {
    let is_installed = |package: &&str| {
        let status = cmd!(shell, "dpkg-query --status {package}").quiet().ignore_stderr().read();
        status.is_ok_and(|status| status.contains("Status: install ok installed"))
    };
    let missing: Vec<&str> = packages.iter().copied().filter(|p| !is_installed(p)).collect();
    if !missing.is_empty() {
        eprintln!("Installing with apt-get: {}", missing.join(" "));
        let _quiet = shell.push_env("DEBIAN_FRONTEND", "noninteractive");
        cmd!(shell, "apt-get update -qq").run()?;
        cmd!(shell, "apt-get install -qq --yes --no-install-recommends {missing...}").run()?;
    }
    Ok(())
}

/// Makes sure that one of `programs` is on PATH, by installing Debian's `packages` if need be.
pub fn require(shell: &Shell, programs: &[&str], packages: &[&str]) -> Result<()> {
    if programs.iter().any(|program| which::which(program).is_ok()) {
        return Ok(());
    }
    if !can_install(shell) {
        bail!(
            "`{}` is not on PATH: install it (on Debian, `apt-get install {}`)",
            programs[0],
            packages.join(" ")
        );
    }
    apt_install(shell, packages)
}

/// The real tools that tests check against. Where one cannot be installed, its tests say that they
/// skip. Gives the PATH to run them with.
pub fn tools(shell: &Shell) -> Result<OsString> {
    for (program, package) in [
        ("gcc", "gcc"),
        ("lcov", "lcov"),
        ("parallel", "parallel"),
        ("z3", "z3"),
        ("dot", "graphviz"),
        ("python3", "python3-venv"),
    ] {
        if can_install(shell) {
            require(shell, &[program], &[package])?;
        }
    }
    let python = shell.current_dir().join("target/python");
    if !python.join("bin/coverage").exists() {
        eprintln!("Installing with pip, in {}: coverage", python.display());
        let installed = cmd!(shell, "python3 -m venv {python}")
            .run()
            .and_then(|()| cmd!(shell, "{python}/bin/pip install --quiet coverage").run());
        installed.or_else(|cause| if can_install(shell) { Err(cause) } else { Ok(()) })?;
    }
    let path = shell.var_os("PATH").unwrap_or_default();
    Ok(std::env::join_paths([python.join("bin")].into_iter().chain(std::env::split_paths(&path)))?)
}

/// Chromium, and what drives it.
pub fn browser(shell: &Shell) -> Result<()> {
    if shell.var_os("CHROMIUM").is_none() {
        let names = ["chromium", "chromium-browser", "google-chrome"];
        require(shell, &names, &["chromium", "fonts-dejavu-core"])?;
    }
    node(shell)
}

/// Node.js, and the packages of `package-lock.json`.
pub fn node(shell: &Shell) -> Result<()> {
    require(shell, &["npm"], &["nodejs", "npm"])?;
    let stamp = "node_modules/.installed-lock.json";
    if shell.read_file(stamp).ok() != Some(shell.read_file("package-lock.json")?) {
        let npm = which::which("npm")?;
        cmd!(shell, "{npm} ci --no-audit --no-fund").run()?;
        shell.copy_file("package-lock.json", stamp)?;
    }
    Ok(())
}
