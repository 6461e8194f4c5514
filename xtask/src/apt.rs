//! Installs Debian's packages, which only root on a Linux with apt can do.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

pub fn is_debian_12(shell: &Shell) -> bool {
    shell.read_file("/etc/debian_version").is_ok_and(|version| version.starts_with("12"))
}

fn is_usable(shell: &Shell) -> bool {
    cfg!(target_os = "linux")
        && which::which("apt-get").is_ok()
        && cmd!(shell, "id -u").read().is_ok_and(|id| id == "0")
}

/// Succeeds for any user if all of `packages` are there already.
pub fn install(shell: &Shell, packages: &[&str]) -> Result<()> {
    let is_installed = |package: &&str| {
        let status = cmd!(shell, "dpkg-query --status {package}").ignore_stderr().read();
        status.is_ok_and(|status| status.contains("Status: install ok installed"))
    };
    let missing: Vec<&str> = packages.iter().copied().filter(|p| !is_installed(p)).collect();
    if !missing.is_empty() {
        ensure!(is_usable(shell), "installing {} needs root and apt", missing.join(" "));
        eprintln!("Installing with apt-get: {}", missing.join(" "));
        let _quiet = shell.push_env("DEBIAN_FRONTEND", "noninteractive");
        cmd!(shell, "apt-get update -qq").run()?;
        cmd!(shell, "apt-get install -qq --yes --no-install-recommends {missing...}").run()?;
    }
    Ok(())
}
