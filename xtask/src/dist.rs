//! Puts the static site together in `dist/`.

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;
use xshell::Shell;

use crate::wasm::Toolchain;

pub fn build(shell: &Shell) -> Result<()> {
    let module = Toolchain::find(shell)?.build(shell, "gentree-web")?;
    shell.remove_path("dist")?;
    let dist = shell.create_dir("dist")?;
    // The type declarations stay here, for the check of the scripts in www/.
    let bindings = shell.create_dir("target/bindings")?;
    Bindgen::new()
        .input_path(module)
        .out_name("gentree")
        .web(true)?
        .omit_default_module_path(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .typescript(true)
        .generate(&bindings)?;
    for name in ["gentree.js", "gentree_bg.wasm"] {
        shell.copy_file(bindings.join(name), &dist)?;
    }
    shell.copy_file("index.html", &dist)?;
    shell.read_dir("www")?.into_iter().try_for_each(|file| shell.copy_file(file, &dist))?;
    eprintln!("The site is in {}", dist.display());
    Ok(())
}
