//! `solve --proof` and `verify`.

use crate::support::{CIRCLE, Folder, Ran, TANGENT};

fn verify(folder: &Folder, flags: &str) -> Ran {
    folder.shell(&format!("subdivision-solver verify system.txt proof {flags}"))
}

#[test]
fn the_exit_code_says_whether_the_proof_holds() {
    let folder = Folder::with(CIRCLE);
    verify(&folder, "").assert_refused("cannot read proof");
    assert_eq!(folder.solve("--proof proof --json").outcome().solutions().len(), 2);
    let ran = verify(&folder, "--print-system");
    assert_eq!(ran.code, Some(0));
    for part in ["exactly 2 real root", "Domain: x in [-2, 2], y in [-2, 2]", "*x^2 = 0"] {
        assert!(ran.stdout.contains(part), "{ran:?}");
    }
    for other in [CIRCLE.replace("= 1", "= 2"), CIRCLE.replace("[-2, 2]", "[-2, 3]")] {
        std::fs::write(folder.path("system.txt"), other).unwrap();
        let ran = verify(&folder, "");
        assert!(ran.code == Some(1) && ran.stdout.is_empty(), "{ran:?}");
    }
    std::fs::write(folder.path("proof"), CIRCLE).unwrap();
    verify(&folder, "").assert_refused("does not start with");
}

#[test]
fn bounds_that_only_the_proof_has_are_pointed_out() {
    let folder = Folder::with("x^2 = 2");
    assert_eq!(folder.solve("--proof proof --box 0:2").code, Some(0));
    let ran = verify(&folder, "");
    assert!(ran.code == Some(0) && ran.stderr.contains("leaves x unbounded"), "{ran:?}");
    assert!(verify(&folder, "--box 0:2").stderr.is_empty());
    assert_eq!(verify(&folder, "--box -inf:inf").code, Some(1));
}

#[test]
fn without_a_proof_there_is_still_a_result_and_no_file() {
    for (system, flags) in [(TANGENT, ""), ("x^2 = pi", ""), (CIRCLE, "--timeout 0")] {
        let folder = Folder::with(system);
        let ran = folder.solve(&format!("--proof proof --json {flags}"));
        ran.outcome();
        assert!(ran.code == Some(1) && ran.stderr.contains("there is no proof: "), "{ran:?}");
        assert_eq!(folder.file_count(), 1);
    }
}

#[test]
fn a_path_that_will_not_do_is_refused_before_the_search() {
    let folder = Folder::with(CIRCLE);
    folder.solve("--proof missing/proof").assert_refused("cannot write the proof");
    folder.solve("--proof ./system.txt").assert_refused("a file of its own");
    folder.solve("--proof .").assert_refused("not a regular file");
}
