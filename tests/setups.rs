//! Options that are not flags: builds, files and variables, and `gentree.toml`.
#![cfg(unix)]

mod common;

use common::{Folder, formulas, has, has_gcc};
use serde_json::Value;

fn run(folder: &Folder, flags: &[&str]) -> Value {
    folder.json(&[&["run", "--options", "t.dom", "--seed", "1"], flags].concat())
}

const LEVELS: &str = "int puts(const char *);
int main(int count, char **words) {
#if LEVEL > 1
    if (count > 1)
        puts(\"high\");
#endif
}
";

#[test]
fn each_combination_is_built_once_and_kept_apart() {
    let dom = ("t.dom", "-DLEVEL= off 1 2\n-v off on\n");
    let script = "echo \"$@\" >> log; gcc --coverage \"$@\"";
    let folder = Folder::with(&[dom, ("t.c", LEVELS), ("cc.sh", script)]);
    if !has_gcc() {
        return;
    }
    for (place, most) in [("{build}", 3), (".", 12)] {
        let build = format!("sh cc.sh {{args:-D}} t.c -o {place}/t");
        let exec = format!("{place}/t {{rest}}");
        folder.write("log", "");
        let report =
            run(&folder, &["--build", &build, "--exec", &exec, "--coverage", "gcov", "-j3"]);
        assert_eq!(formulas(&report)["t.c:5"], "`-DLEVEL=` == 2 && `-v`");
        assert!((3..=most).contains(&folder.read("log").lines().count()), "{}", folder.read("log"));
    }
}

#[test]
fn a_build_that_fails_leaves_its_runs_unknown_and_one_in_exec_is_pointed_to_build() {
    let folder = Folder::with(&[("t.dom", "a 0 1\nb x y\n")]);
    let run = |flags: &[&str]| folder.gentree(&[&["run", "--options", "t.dom"], flags].concat());
    let (status, out, errors) =
        run(&["--build", "test {a} = 1", "--exec", "echo {b}", "--coverage", "stdout"]);
    assert!(
        status == 0 && out.contains("2 with no outcome") && errors.contains("`test 0 '=' 1`"),
        "{errors}"
    );
    let (status, _, errors) =
        run(&["--exec", "true {args}", "--exec", "true", "--coverage", "gcov"]);
    assert!(status == 1 && errors.contains("goes in --build"), "{errors}");
}

#[test]
fn cmake_builds_each_combination() {
    let lists = "cmake_minimum_required(VERSION 3.10)\nproject(t C)\ninclude(CheckCSourceRuns)
check_c_source_runs(\"int main(void) { return 0; }\" RUNS)
add_executable(t t.c)\ntarget_compile_definitions(t PRIVATE LEVEL=${LEVEL})\n";
    let folder = Folder::with(&[
        ("t.dom", "LEVEL 1 2\n-v off on\n"),
        ("t.c", LEVELS),
        ("CMakeLists.txt", lists),
    ]);
    if has_gcc() && has("cmake --version") {
        let configure = "cmake -S . -B {build} -DCMAKE_C_FLAGS=--coverage -DLEVEL={LEVEL}";
        let flags = ["--build", configure, "--build", "cmake --build {build}"];
        let report = run(
            &folder,
            &[&flags[..], &["--exec", "{build}/t {rest}", "--coverage", "gcov"]].concat(),
        );
        assert_eq!(formulas(&report)["t.c:5"], "LEVEL == 2 && `-v`");
    }
}

#[test]
fn cargo_builds_each_set_of_features() {
    let folder = Folder::with(&[
        ("t.dom", "--features=zip off on\n--features=tls off on\n"),
        (
            "Cargo.toml",
            "[package]\nname = 't'\nedition = '2021'\n[features]\nzip = []\ntls = []\n[workspace]\n",
        ),
        (
            "src/main.rs",
            "fn main() { if cfg!(all(feature = \"zip\", not(feature = \"tls\"))) { println!(\"plain\"); } }",
        ),
    ]);
    let build = "cargo build --offline --target-dir {build} {args}";
    let report =
        run(&folder, &["--build", build, "--exec", "{build}/debug/t", "--coverage", "stdout"]);
    assert_eq!(formulas(&report)["plain"], "`--features=zip` && !`--features=tls`");
}

#[test]
fn a_template_is_filled_in_and_a_variable_can_be_left_unset() {
    let folder = Folder::with(&[
        ("t.dom", "mode fast safe\nDEBUG off on\n"),
        ("in/app.ini.in", "{ \"mode\": {mode} }\n"),
        ("c.sh", "cat \"$1\"; echo \"debug=${DEBUG-unset}\""),
    ]);
    let shared = ["--template", "in/app.ini.in", "--env", "DEBUG?", "--coverage", "stdout"];
    for own in [
        &["--exec", "sh c.sh {scratch}/app.ini"][..],
        &["--exec", "sh {here}/c.sh app.ini", "--fixture", "in"],
    ] {
        let found = formulas(&run(&folder, &[&shared, own].concat()));
        assert_eq!(found["{ \"mode\": safe }"], "mode == safe");
        assert_eq!([&found["debug=unset"], &found["debug=on"]], ["!DEBUG", "DEBUG"]);
    }
    assert_eq!(folder.shell("ls in").1, "app.ini.in\n");
}

const TOOL: &str = r#"[ "$1" = --help ] && exec echo 'Usage: tool [OPTION]...
  -a, --all            take "everything"
      --mode={x,y}     how
  -w, --width=COLS     so wide
      --help           this'
for word; do echo "got$word"; done"#;

#[test]
fn init_drafts_a_project_that_runs_with_no_flag() {
    let folder = Folder::with(&[("tool.sh", TOOL)]);
    assert_eq!(folder.gentree(&["init", "sh", "tool.sh"]).0, 0);
    let draft = folder.read("gentree.toml");
    insta::assert_snapshot!(draft);
    assert_eq!(
        (folder.gentree(&["init", "true"]).0, folder.read("gentree.toml")),
        (2, draft.clone())
    );

    folder.write("gentree.toml", draft.replace("\"gcov\"", "\"stdout\"\nseed = 5"));
    let report = folder.json(&["run", "--save", "w.gentree"]);
    assert_eq!(formulas(&report)["got--mode=y"], "`--mode` == y");
    assert_eq!([&report["seed"], &folder.json(&["run", "--seed", "6"])["seed"]], [5, 6]);
    assert_eq!(formulas(&folder.json(&["run", "w.gentree"])), formulas(&report));
    assert!(folder.text(&["analyse", "--hit", "got--all"]).contains("sh tool.sh --all\n"));
}

#[test]
fn a_project_of_version_1_runs_and_a_faulty_one_is_named() {
    let project = include_str!("fixtures/project-1.toml");
    let folder = Folder::with(&[("gentree.toml", project)]);
    assert_eq!(formulas(&folder.json(&["run"]))["-n 2"], "!`-a` && `-n` == 2");
    for (old, new, said) in [
        ("seed", "sead", "`sead` is no flag"),
        ("version = 1", "version = 2", "this release reads version 1"),
        ("[options]", "[options", "gentree.toml, line 7"),
        ("\"on\"", "\"o n\"", "`o n` of option `-a`"),
    ] {
        folder.write("gentree.toml", project.replace(old, new));
        let (status, _, errors) = folder.gentree(&["run"]);
        assert!(status == 2 && errors.contains(said), "{errors}");
    }
}
