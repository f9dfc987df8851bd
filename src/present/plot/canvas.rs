//! The SVG itself. Positions come in as shares of the frame, from its lower left corner.

use std::collections::BTreeSet;

/// The frame's side and its margins, in pixels.
const SIDE: f64 = 640.0;
const LEFT: f64 = 90.0;
const TOP: f64 = 44.0;
const RIGHT: f64 = 40.0;
const BOTTOM: f64 = 108.0;
/// Regions smaller than this many pixels get a marker, so that they can be found.
const SPECK: f64 = 8.0;
/// Points of a line that are nearer than this many pixels to the last one are left out.
const MIN_STEP: f64 = 1.0;
/// Characters of an axis's label.
const MAX_LABEL: usize = 80;
/// A character's mean width in a wide sans-serif font, as a share of the font's size.
const CHARACTER_WIDTH: f64 = 0.55;

pub(super) type Line = Vec<[f64; 2]>;

/// A rectangle: its horizontal and its vertical extent.
#[derive(Clone, Copy)]
pub(super) struct Patch(pub [[f64; 2]; 2]);

impl Patch {
    pub fn centre(self) -> [f64; 2] {
        self.0.map(|[lo, hi]| lo.midpoint(hi))
    }

    pub fn is_speck(self, side: usize) -> bool {
        (self.0[side][1] - self.0[side][0]) * SIDE < SPECK
    }
}

/// What a shape stands for. The order is the legend's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ink {
    Root,
    Equation(usize),
    Graph,
    ZeroLine,
    Undetermined,
    Pending,
    Subdivision,
}

impl Ink {
    /// The class, the fill, the stroke and its width. The colours suit colour-blind readers.
    fn style(self) -> String {
        let (class, fill, stroke, width) = match self {
            Self::Root => ("root", "#111", "#fff", 1.2),
            Self::Equation(0) | Self::Graph => ("curve", "none", "#0072b2", 1.5),
            Self::Equation(_) => ("curve", "none", "#e69f00", 1.5),
            Self::ZeroLine => ("zero", "none", "#888", 1.0),
            Self::Undetermined => ("undetermined", "#f3b6d4", "#c2377f", 1.5),
            Self::Pending => ("pending", "#ddd", "#bbb", 0.5),
            Self::Subdivision => ("subdivision", "none", "#a5adb8", 0.5),
        };
        format!(r#"class="{class}" fill="{fill}" stroke="{stroke}" stroke-width="{width}""#)
    }

    /// The legend's words, and its sample as a path.
    fn key(self) -> Option<(String, &'static str)> {
        const DOT: &str = "m4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0";
        const STROKE: &str = "h16";
        const SQUARE: &str = "m3-5h10v10h-10z";
        Some(match self {
            Self::Root => ("certified root".into(), DOT),
            Self::Equation(index) => (format!("equation {}", index + 1), STROKE),
            Self::Graph => ("polynomial".into(), STROKE),
            Self::ZeroLine => return None,
            Self::Undetermined => ("undetermined".into(), SQUARE),
            Self::Pending => ("pending".into(), SQUARE),
            Self::Subdivision => ("subdivision".into(), SQUARE),
        })
    }
}

pub(super) struct Canvas {
    elements: Vec<String>,
    used: BTreeSet<Ink>,
    remarks: Vec<String>,
}

fn pixels([across, up]: [f64; 2]) -> [f64; 2] {
    [LEFT + across * SIDE, TOP + (1.0 - up) * SIDE]
}

impl Canvas {
    pub fn new(title: &str) -> Self {
        let (width, height) = (LEFT + SIDE + RIGHT, TOP + SIDE + BOTTOM);
        let title_size = (SIDE / (CHARACTER_WIDTH * title.chars().count() as f64)).min(14.0);
        let elements = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13" stroke-linejoin="round">"#
            ),
            format!("<title>{}</title>", escaped(title)),
            format!(r##"<rect width="{width}" height="{height}" fill="#fff"/>"##),
            text([LEFT, TOP - 16.0], &format!(r#"font-size="{title_size:.1}""#), title),
        ];
        Self { elements, used: BTreeSet::new(), remarks: Vec::new() }
    }

    fn path(&mut self, ink: Ink, data: &str) {
        if !data.is_empty() {
            self.used.insert(ink);
            self.elements.push(format!(r#"<path {} d="{data}"/>"#, ink.style()));
        }
    }

    /// Rectangles are widened to whole pixels, and those that then coincide are drawn once.
    pub fn patches(&mut self, ink: Ink, patches: impl Iterator<Item = Patch>) {
        let corners = |Patch([[left, right], [bottom, top]]): Patch| {
            let [x, y] = pixels([left, top]).map(|at| at.round() as i32);
            let [far_x, far_y] = pixels([right, bottom]).map(|at| at.round() as i32);
            [x, y, (far_x - x).max(1), (far_y - y).max(1)]
        };
        let distinct: BTreeSet<[i32; 4]> = patches.map(corners).collect();
        let outlines = distinct.iter().map(|[x, y, w, h]| format!("M{x} {y}h{w}v{h}h-{w}z"));
        let data: String = outlines.collect();
        if ink == Ink::Undetermined && !data.is_empty() {
            // A halo keeps a thin region visible under the curves that run along it.
            self.elements.push(format!(
                r##"<path fill="none" stroke="#f3b6d4" stroke-width="7" d="{data}"/>"##
            ));
        }
        self.path(ink, &data);
    }

    pub fn lines(&mut self, ink: Ink, lines: &[Line]) {
        let mut data = String::new();
        for line in lines {
            let mut last: Option<[f64; 2]> = None;
            for (index, [x, y]) in line.iter().copied().map(pixels).enumerate() {
                if index + 1 == line.len()
                    || last.is_none_or(|[a, b]| (x - a).hypot(y - b) >= MIN_STEP)
                {
                    data += &format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { ' ' });
                    last = Some([x, y]);
                }
            }
        }
        self.path(ink, &data);
    }

    /// A dot for a root, else a diamond. A browser shows the note under the pointer.
    pub fn marker(&mut self, ink: Ink, at: [f64; 2], note: &str) {
        let ([x, y], style, note) = (pixels(at), ink.style(), escaped(note));
        self.used.insert(ink);
        self.elements.push(if ink == Ink::Root {
            format!(
                r#"<circle {style} cx="{x:.1}" cy="{y:.1}" r="4"><title>{note}</title></circle>"#
            )
        } else {
            format!(
                r#"<path {style} d="M{x:.1} {y:.1}m-7 0l7-7 7 7-7 7z"><title>{note}</title></path>"#
            )
        });
    }

    /// Labels the horizontal (`side` 0) or the vertical axis.
    pub fn scale(&mut self, side: usize, label: &str, ticks: &[(f64, String)]) {
        const CENTRED: &str = r#"text-anchor="middle""#;
        for (share, number) in ticks {
            let [x, y] = pixels(if side == 0 { [*share, 0.0] } else { [0.0, *share] });
            let (stroke, number) = match side {
                0 => ("v5", text([x, y + 20.0], CENTRED, number)),
                _ => ("h-5", text([x - 9.0, y + 4.5], r#"text-anchor="end""#, number)),
            };
            self.elements
                .extend([format!(r##"<path stroke="#444" d="M{x:.1} {y:.1}{stroke}"/>"##), number]);
        }
        let mut clipped: String = label.chars().take(MAX_LABEL).collect();
        clipped.extend((clipped.len() < label.len()).then_some('…'));
        let [x, y] = pixels([0.5, 0.5]);
        self.elements.push(match side {
            0 => text([x, TOP + SIDE + 42.0], CENTRED, &clipped),
            _ => text([-y, 20.0], &format!(r#"{CENTRED} transform="rotate(-90)""#), &clipped),
        });
    }

    pub fn remark(&mut self, remark: &str) {
        self.remarks.push(remark.into());
    }

    pub fn finish(mut self) -> String {
        self.elements.push(format!(
            r##"<rect x="{LEFT}" y="{TOP}" width="{SIDE}" height="{SIDE}" fill="none" stroke="#444"/>"##
        ));
        let (mut x, y) = (LEFT - 40.0, TOP + SIDE + 66.0);
        for (ink, (words, shape)) in self.used.iter().filter_map(|ink| Some((ink, ink.key()?))) {
            self.elements.push(format!(r#"<path {} d="M{x} {y}{shape}"/>"#, ink.style()));
            self.elements.push(text([x + 21.0, y + 4.5], "", &words));
            x += 42.0 + 7.0 * words.len() as f64;
        }
        self.elements.push(text(
            [LEFT - 37.0, y + 28.0],
            r##"fill="#555""##,
            &self.remarks.join(" "),
        ));
        self.elements.join("\n") + "\n</svg>\n"
    }
}

fn text([x, y]: [f64; 2], attributes: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, escaped(words))
}

/// Text that stays text. XML cannot hold control characters at all.
fn escaped(words: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    words
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_forbidden, "\u{fffd}")
}
