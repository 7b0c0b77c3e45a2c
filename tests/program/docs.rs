//! The command lines in the README and in `docs/`.
//!
//! In a `console` block, the lines under `$ command` are its output, and a line `...` stands for any lines.
//! In an `sh` block, each line that starts the program must succeed.

use crate::{Desk, files, root};

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match (expected, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        ([line, rest @ ..], [first, others @ ..]) => line.trim_end() == first.trim_end() && matches(rest, others),
        _ => expected.iter().chain(printed).all(|line| line.trim().is_empty()),
    }
}

/// Runs the examples of a page in one folder, and counts them.
fn run_page(page: &str, failures: &mut Vec<String>) -> usize {
    let desk = Desk::new();
    let page =
        page.replace("./target/release/sheafstab ", "sheafstab ").replace("target/release/sheafstab ", "sheafstab ");
    let mut count = 0;
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(session) = block
            .strip_prefix("console\n$ ")
            .filter(|session| session.contains("sheafstab ") || session.starts_with("cat "))
        {
            for example in session.split("\n$ ") {
                let lines: Vec<&str> = example.lines().collect();
                let (_, printed) = desk.run(&format!("exec 2>&1; {}", lines[0]));
                if !matches(&lines[1..], &printed.lines().collect::<Vec<_>>()) {
                    failures.push(format!("$ {}\n{printed}", lines[0]));
                }
                count += 1;
            }
        } else if block.starts_with("sh\n") {
            for line in block.lines().filter(|line| line.starts_with("sheafstab ")) {
                desk.printed(line);
                count += 1;
            }
        }
    }
    count
}

#[test]
fn the_examples_print_what_the_pages_show() {
    let mut failures = Vec::new();
    for page in files("docs", "md").into_iter().chain([root().join("README.md")]) {
        let count = run_page(&std::fs::read_to_string(&page).unwrap(), &mut failures);
        let needs_examples =
            ["README.md", "command-line.md", "drop-in.md", "files.md"].iter().any(|name| page.ends_with(name));
        assert!(count > 0 || !needs_examples, "{} has no example of the program", page.display());
    }
    assert!(failures.is_empty(), "the pages differ from this output:\n{}", failures.join("\n"));
}

#[test]
fn the_page_on_the_command_line_names_every_command_and_option() {
    let desk = Desk::new();
    let page = std::fs::read_to_string(root().join("docs/command-line.md")).unwrap();
    let mut pending = vec![String::new()];
    while let Some(command) = pending.pop() {
        let help = desk.printed(&format!("sheafstab {command} --help"));
        let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
        let commands: Vec<&str> =
            listed.filter_map(|line| line.split_whitespace().next()).filter(|&word| word != "help").collect();
        let options = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let options = options.filter_map(|line| line.split_whitespace().find(|word| word.starts_with("--")));
        for word in options.chain(commands.iter().copied()) {
            assert!(page.contains(word), "`{word}` of `sheafstab {command}` is not documented");
        }
        pending.extend(commands.iter().map(|word| format!("{command} {word}")));
    }
}
