//! A scratch folder to run the command in.

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;
use subdivision_solver::{Outcome, Span, input::parse_bound};
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_subdivision-solver");
pub const CIRCLE: &str = include_str!("../../examples/circle-and-line.txt");
pub const TANGENT: &str = include_str!("../../examples/tangent.txt");

/// Holds one system, in `system.txt`.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(system: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::write(folder.path("system.txt"), system).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.path(name)).ok()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    fn inside(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.0)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn subcommand(&self, name: &str, flags: &str) -> Command {
        let mut command = self.inside(PROGRAM);
        command.args([name, "system.txt"]).args(flags.split_whitespace());
        command
    }

    pub fn command(&self, flags: &str) -> Command {
        self.subcommand("solve", flags)
    }

    pub fn trace_command(&self, flags: &str) -> Command {
        self.subcommand("trace", flags)
    }

    pub fn trace(&self, flags: &str) -> Ran {
        self.trace_command(flags).output().unwrap().into()
    }

    pub fn enclose_command(&self, flags: &str) -> Command {
        self.subcommand("enclose", flags)
    }

    pub fn enclose(&self, flags: &str) -> Ran {
        self.enclose_command(flags).output().unwrap().into()
    }

    pub fn solve(&self, flags: &str) -> Ran {
        self.command(flags).output().unwrap().into()
    }

    /// Runs a line in a shell that has the command on its PATH.
    pub fn shell(&self, line: &str) -> Ran {
        let script = format!("PATH=\"$(dirname \"$0\"):$PATH\"; {line}");
        self.inside("sh").args(["-c", &script, PROGRAM]).output().unwrap().into()
    }
}

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:?}"))
    }

    pub fn outcome(&self) -> Outcome {
        Outcome::from_json(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(
            self.code == Some(2) && self.stdout.is_empty() && self.stderr.contains(cause),
            "{self:?}"
        );
    }
}

pub fn send(signal: &str, child: &Child) {
    let line = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// The exact value of a printed `["lo", "hi"]`.
pub fn span(printed: &Value) -> Span {
    let bound = |end: usize| parse_bound(printed[end].as_str().unwrap()).unwrap();
    Span::new(bound(0), bound(1)).unwrap()
}

/// A seeded stream of numbers below 256.
pub fn random_bytes(seed: u64) -> impl Iterator<Item = u8> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(seed), next).skip(1).map(|state| (state >> 56) as u8)
}

/// A random system with every term up to the degree, on [-1, 1] in each variable.
pub fn dense(variables: usize, degree: u32) -> String {
    let mut terms = vec![(String::new(), 0)];
    let mut text = String::new();
    for k in 0..variables {
        let raised = |(term, used): (String, u32)| {
            (0..=degree - used).map(move |e| (format!("{term}*x{k}^{e}"), used + e))
        };
        terms = terms.into_iter().flat_map(raised).collect();
        text += &format!("x{k} in [-1, 1]\n");
    }
    let mut coefficients = random_bytes(1).map(|byte| byte as i8);
    for _ in 0..variables {
        text.extend(
            terms.iter().zip(&mut coefficients).map(|((term, _), c)| format!("{c:+}{term}")),
        );
        text += "\n";
    }
    text
}
