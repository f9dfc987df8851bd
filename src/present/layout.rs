//! A report as plain text and as HTML.

use super::report::{Block, Report, Row};

/// A wider table gives way to one line for each coordinate.
const MAX_TABLE_WIDTH: usize = 120;

impl Report {
    /// Paragraphs, and a table in columns.
    pub fn to_text(&self) -> String {
        let block = |block: &Block| match block {
            Block::Lines(lines) => lines.join("\n"),
            Block::Roots(variables, rows) => table(variables, rows).join("\n"),
        };
        self.blocks.iter().map(block).collect::<Vec<_>>().join("\n\n")
    }

    /// For a notebook.
    pub fn to_html(&self) -> String {
        let row = |tag: &str, first: &str, others: &[String]| {
            let cells = [first].into_iter().chain(others.iter().map(String::as_str));
            let cells: String = cells.map(|x| format!("<{tag}>{}</{tag}>", escaped(x))).collect();
            format!("<tr>{cells}</tr>")
        };
        let block = |block: &Block| match block {
            Block::Lines(lines) => {
                let lines: Vec<String> = lines.iter().map(|line| escaped(line)).collect();
                format!("<p>{}</p>", lines.join("<br>"))
            }
            Block::Roots(variables, rows) => {
                let has_remarks = rows.iter().any(|row| !row.remark.is_empty());
                let with = |cells: &[String], remark: &str| {
                    [cells, &Vec::from_iter(has_remarks.then(|| remark.into()))].concat()
                };
                let head = row("th", "root", &with(variables, ""));
                let line =
                    |x: &Row| row("td", &x.number.to_string(), &with(&x.coordinates, &x.remark));
                let body: String = rows.iter().map(line).collect();
                format!("<table><thead>{head}</thead><tbody>{body}</tbody></table>")
            }
        };
        // The classes keep MathJax away from names that have dollar signs.
        let body: String = self.blocks.iter().map(block).collect();
        format!(r#"<div class="tex2jax_ignore mathjax_ignore">{body}</div>"#)
    }
}

fn table(variables: &[String], roots: &[Row]) -> Vec<String> {
    // The space in place of a sign keeps the digits in line.
    let signed = |cells: &[String]| -> Vec<String> {
        cells.iter().map(|x| if x.starts_with('-') { x.clone() } else { format!(" {x}") }).collect()
    };
    let mut rows = vec![("root".to_owned(), signed(variables), "")];
    rows.extend(
        roots.iter().map(|x| (x.number.to_string(), signed(&x.coordinates), &x.remark[..])),
    );
    let widest = |axis: usize| rows.iter().map(|row| row.1[axis].chars().count()).max();
    let widths: Vec<usize> = (0..variables.len()).filter_map(widest).collect();
    let margin = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
    if margin + widths.iter().map(|width| width + 2).sum::<usize>() > MAX_TABLE_WIDTH {
        let lines = |(number, cells, remark): &(String, Vec<String>, &str)| {
            let values = variables.iter().zip(cells).map(|(name, x)| format!("  {name} = {x}"));
            [format!("root {number}  {remark}").trim_end().into()]
                .into_iter()
                .chain(values)
                .collect::<Vec<_>>()
        };
        return rows[1..].iter().flat_map(lines).collect();
    }
    let line = |(label, cells, remark): &(String, Vec<String>, &str)| {
        let cells: String =
            cells.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        format!("{label:>margin$}{cells}   {remark}").trim_end().into()
    };
    rows.iter().map(line).collect()
}

/// Text that stays text. XML cannot hold control characters at all.
pub(super) fn escaped(words: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    words
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_forbidden, "\u{fffd}")
}
