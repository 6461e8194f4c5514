//! Generated programs. Links name one by its knobs alone, so `fixtures/generated-1.txt` holds the
//! digest of some programs' text as they were released.

mod common;

use base64::prelude::{BASE64_STANDARD, Engine};
use common::Folder;
use sha2::{Digest, Sha256};

#[test]
fn the_same_knobs_give_the_program_that_was_released() {
    let folder = Folder::with(&[]);
    for line in include_str!("fixtures/generated-1.txt").lines() {
        let (digest, knobs) = line.split_once(' ').unwrap();
        let text = folder.text(&["generate", knobs]);
        assert_eq!(BASE64_STANDARD.encode(Sha256::digest(&text)), digest, "{text}");
    }
}

#[test]
fn a_generated_subject_is_the_program_that_is_printed() {
    let folder = Folder::with(&[]);
    folder.write("p.toy", folder.text(&["generate", "depth=4", "seed=3"]));
    let learned = |subject| folder.json(&["run", subject, "--seed", "1"])["interactions"].clone();
    assert_eq!(learned("@generated:seed=3,depth=4"), learned("p.toy"));
    assert_ne!(learned("@generated:seed=4,depth=4"), learned("p.toy"));

    let (status, _, errors) = folder.gentree(&["run", "@generated:rarity=30"]);
    assert!(status == 2 && errors.contains("rarity=30 needs options=30 or more"), "{errors}");
}
