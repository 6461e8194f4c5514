//! Installs missing tools where that is possible, and says what to install where it is not.

use anyhow::{Result, bail};
use xshell::{Shell, cmd};

pub fn is_root(shell: &Shell) -> bool {
    cmd!(shell, "id -u").quiet().read().is_ok_and(|id| id == "0")
}

pub fn is_debian_12(shell: &Shell) -> bool {
    shell.read_file("/etc/debian_version").is_ok_and(|version| version.starts_with("12"))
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
    if !is_root(shell) || which::which("apt-get").is_err() {
        bail!(
            "`{}` is not on PATH: install it (on Debian, `apt-get install {}`)",
            programs[0],
            packages.join(" ")
        );
    }
    apt_install(shell, packages)
}

/// Chromium, and the npm packages that drive it.
pub fn browser(shell: &Shell) -> Result<()> {
    require(shell, &["npm"], &["nodejs", "npm"])?;
    if shell.var_os("CHROMIUM").is_none() {
        let names = ["chromium", "chromium-browser", "google-chrome"];
        require(shell, &names, &["chromium", "fonts-dejavu-core"])?;
    }
    let stamp = "node_modules/.installed-lock.json";
    if shell.read_file(stamp).ok() != Some(shell.read_file("package-lock.json")?) {
        let npm = which::which("npm")?;
        cmd!(shell, "{npm} ci --no-audit --no-fund").run()?;
        shell.copy_file("package-lock.json", stamp)?;
    }
    Ok(())
}
