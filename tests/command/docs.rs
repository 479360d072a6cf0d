//! The examples in the README and in the pages under docs/.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use realradical::Problem;

use crate::{PROGRAM, ROOT, run, scratch};

const COMMAND: &str = include_str!("../../docs/command.md");
const INPUT: &str = include_str!("../../docs/input.md");

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let blocks: Vec<_> =
        page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)).collect();
    assert!(!blocks.is_empty());
    blocks
}

/// The code in each cell of each row of the table under a heading.
fn table<'a>(page: &'a str, heading: &str) -> Vec<Vec<Vec<&'a str>>> {
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let code = |cell: &'a str| cell.split('`').skip(1).step_by(2).collect();
    let rows: Vec<_> = section
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(|row| row[1..].split('|').map(code).collect())
        .collect();
    assert!(!rows.is_empty());
    rows
}

/// Whether the text is the pattern, in which `…` stands for anything.
fn matches(pattern: &str, text: &str) -> bool {
    match pattern.split_once('…') {
        None => pattern == text,
        Some((head, tail)) => text.strip_prefix(head).is_some_and(|rest| {
            (0..=rest.len()).any(|at| rest.get(at..).is_some_and(|rest| matches(tail, rest)))
        }),
    }
}

fn pages(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { pages(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// Runs the transcripts of a page in a folder of its own, and gives those that print something else.
fn departures(page: &Path) -> Vec<String> {
    let (text, name) = (fs::read_to_string(page).unwrap(), page.strip_prefix(ROOT).unwrap());
    if !text.contains("```console") {
        return Vec::new();
    }
    let folder = scratch("pages").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.join("examples")).unwrap();
    let departure = |example: &str| {
        let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
        let script = format!("realradical() {{ \"$0\" \"$@\"; }}; exec 2>&1; {line}");
        let output = Command::new("sh").args(["-c", &script, PROGRAM]).current_dir(&folder).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        (!matches(shown.trim_end(), printed.trim_end()))
            .then(|| format!("{}: $ {line}\n{printed}", name.display()))
    };
    blocks(&text, "console")
        .iter()
        .flat_map(|block| block.split("\n$ ").skip(1))
        .filter_map(departure)
        .collect()
}

#[test]
fn the_transcripts_print_what_is_shown() {
    let mut all = pages(&Path::new(ROOT).join("docs"));
    assert!(all.iter().any(|page| page.ends_with("guides/linkage.md")));
    all.push(Path::new(ROOT).join("README.md"));
    let wrong: Vec<String> = all.iter().flat_map(|page| departures(page)).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_option_is_documented() {
    let help = run(&["--help"], "").success();
    for option in help.split([' ', ',', '\n']).filter(|word| word.starts_with("--")) {
        assert!(COMMAND.contains(option), "{option}");
    }
}

#[test]
fn the_forms_read_as_stated() {
    for row in table(INPUT, "Forms") {
        assert_eq!(Problem::parse(row[0][0]), Ok(Problem::parse(row[1][0]).unwrap()));
    }
}

#[test]
fn the_refusals_are_refused() {
    for text in table(INPUT, "Refusals").iter().flat_map(|row| &row[0]) {
        let outcome = run(&["-e", text], "");
        assert!(
            outcome.status == Some(2) && outcome.stdout.is_empty() && outcome.stderr.ends_with("^\n"),
            "{text}"
        );
    }
}

#[test]
fn the_files_of_other_programs_give_one_answer() {
    let answers: Vec<_> =
        blocks(INPUT, "problem").iter().map(|file| run(&["--json", "-"], file).success()).collect();
    let clean = run(&["--json", "-e", "x^2 + y^2 = 1", "-e", "2*x = y"], "").success();
    assert_eq!(answers[1..], [clean.as_str(); 4]);
}

#[test]
fn the_scripts_of_macaulay2_and_smtlib_give_that_answer() {
    let clean = run(&["--json", "-e", "x^2 + y^2 = 1", "-e", "2*x = y"], "").success();
    for language in ["macaulay2", "smtlib"] {
        assert_eq!(run(&["--json", "-"], blocks(INPUT, language)[0]).success(), clean);
    }
}
