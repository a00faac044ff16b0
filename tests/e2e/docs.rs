//! Runs the `console` blocks of the manual and compares their output. `BLESS=1` rewrites it.

use crate::support::{binary, root, scratch};
use std::path::Path;
use std::process::Command;

/// What a command prints. A last line `...` in the page stands for the rest.
fn transcript(command: &str, shown: &[&str], folder: &Path) -> String {
    let search =
        format!("{}:{}", binary().parent().unwrap().display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .env("PATH", search)
        .current_dir(folder)
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let kept = if shown.last() == Some(&"...") { shown.len() - 1 } else { usize::MAX };
    text.lines()
        .take(kept)
        .chain((kept < usize::MAX).then_some("..."))
        .map(|line| format!("{}\n", line.trim_end()))
        .collect()
}

/// The page with the output that its commands give now.
fn rerun(page: &str, folder: &Path) -> String {
    let (mut lines, mut result, mut in_console) = (page.lines().peekable(), String::new(), false);
    while let Some(line) = lines.next() {
        result += &format!("{line}\n");
        in_console = line == "```console" || (in_console && line != "```");
        let Some(mut command) = line.strip_prefix("$ ").filter(|_| in_console).map(String::from)
        else {
            continue;
        };
        while command.ends_with('\\')
            || (command.contains("<<'EOF'") && !command.ends_with("\nEOF"))
        {
            let more = lines.next().unwrap();
            (result, command) = (format!("{result}{more}\n"), format!("{command}\n{more}"));
        }
        let shown: Vec<&str> =
            std::iter::from_fn(|| lines.next_if(|line| !line.starts_with("$ ") && *line != "```"))
                .collect();
        result += &transcript(&command, &shown, folder);
    }
    result
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let pages = std::fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    for path in pages.chain([root().join("README.md")]) {
        let (page, folder) = (std::fs::read_to_string(&path).unwrap(), scratch("manual"));
        // The tutorial must work without the checkout.
        if !path.ends_with("tutorial.md") {
            std::os::unix::fs::symlink(root().join("examples"), folder.join("examples")).unwrap();
        }
        let fresh = rerun(&page, &folder);
        if std::env::var_os("BLESS").is_some() {
            std::fs::write(&path, &fresh).unwrap();
        } else {
            assert_eq!(
                page.lines().zip(fresh.lines()).find(|(shown, printed)| shown != printed),
                None,
                "{}",
                path.display()
            );
        }
    }
}

#[test]
fn each_common_mistake_is_told_what_to_type() {
    let page = std::fs::read_to_string(root().join("docs/errors.md")).unwrap();
    let mistakes: Vec<&str> = page.split("\n$ ").skip(1).collect();
    assert!(mistakes.len() >= 30);
    assert_eq!(
        mistakes
            .iter()
            .find(|mistake| !(mistake.contains("\nerror: ") && mistake.contains("help: "))),
        None
    );
}
