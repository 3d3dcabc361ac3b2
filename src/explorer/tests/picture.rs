//! The picture in the README and the tour is a screen of the explorer, drawn as SVG by this test.

use std::fmt::Write;

use itertools::Itertools;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::Driver;
use crate::explorer::theme::Colours;
use crate::explorer::views;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/images/explorer.svg");
/// Of a cell, in pixels.
const WIDTH: usize = 10;
const HEIGHT: usize = 20;
const BACKGROUND: &str = "#1a1b1f";
const FOREGROUND: &str = "#dcdcdc";

/// Fonts leave gaps between these glyphs, so they are drawn: up, down, left and right.
const ARMS: [&str; 4] = [
    "│╰╯├┤┴┼┃┗┛┣┫┻╋",
    "│╭╮├┤┬┼┃┏┓┣┫┳╋",
    "─╮╯┤┬┴┼━┓┛┫┳┻╋",
    "─╭╰├┬┴┼━┏┗┣┳┻╋",
];

/// In xterm's palette.
fn hex(colour: Color, otherwise: &str) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Color::Indexed(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        Color::Indexed(index @ 16..) => [36, 6, 1].map(|place| level((index - 16) / place % 6)),
        _ => return otherwise.into(),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// In front and behind.
fn colours(cell: &Cell) -> [String; 2] {
    let mut both = [hex(cell.fg, FOREGROUND), hex(cell.bg, BACKGROUND)];
    both.rotate_left(cell.modifier.contains(Modifier::REVERSED).into());
    both
}

/// The rectangles that make up a block or a piece of line, each as left, top, width and height.
fn shape(symbol: &str) -> Vec<[usize; 4]> {
    let thick = 1 + usize::from("┃━┏┓┗┛┣┫┳┻╋".contains(symbol));
    let (x, y) = (WIDTH / 2, HEIGHT / 2);
    let arms = [
        [x, 0, thick, y + thick],
        [x, y, thick, y],
        [0, y, x + thick, thick],
        [x, y, x, thick],
    ];
    match "▁▂▃▄▅▆▇█".chars().position(|it| symbol.starts_with(it)) {
        Some(index) => vec![[
            0,
            HEIGHT - HEIGHT * (index + 1) / 8,
            WIDTH,
            HEIGHT * (index + 1) / 8,
        ]],
        None if symbol == "▀" => vec![[0, 0, WIDTH, y]],
        None => (ARMS.iter().zip(arms))
            .filter(|it| it.0.contains(symbol))
            .map(|it| it.1)
            .collect(),
    }
}

fn svg(frame: &Buffer) -> String {
    let (mut layers, mut words) = ([Vec::new(), Vec::new()], String::new());
    for (row, cells) in frame.content.chunks(frame.area.width.into()).enumerate() {
        let mut letters = Vec::new();
        for (column, cell) in cells.iter().enumerate() {
            let ([front, back], shape) = (colours(cell), shape(cell.symbol()));
            let at = |[x, y, width, height]: [usize; 4]| {
                format!(
                    "M{} {}h{width}v{height}h-{width}z",
                    column * WIDTH + x,
                    row * HEIGHT + y
                )
            };
            if front != back && shape.is_empty() && cell.symbol() != " " {
                letters.push((
                    (front.clone(), cell.modifier.contains(Modifier::BOLD)),
                    column * WIDTH,
                    cell.symbol(),
                ));
            }
            layers[1].extend(
                shape
                    .into_iter()
                    .filter(|_| front != back)
                    .map(|it| (front.clone(), at(it))),
            );
            layers[0].extend((back != BACKGROUND).then(|| (back, at([0, 0, WIDTH, HEIGHT]))));
        }
        for run in letters.chunk_by(|a, b| a.0 == b.0) {
            let ((colour, is_bold), y) = (&run[0].0, row * HEIGHT + 15);
            let text = run
                .iter()
                .map(|it| it.2)
                .join("")
                .replace('&', "&amp;")
                .replace('<', "&lt;");
            let (x, weight) = (
                run.iter().map(|it| it.1).join(" "),
                if *is_bold { "bold" } else { "normal" },
            );
            writeln!(
                words,
                r#"<text x="{x}" y="{y}" fill="{colour}" font-weight="{weight}">{text}</text>"#
            )
            .unwrap();
        }
    }
    let paths = layers.map(|layer| {
        let by_colour = layer.into_iter().into_group_map().into_iter().sorted();
        by_colour
            .map(|(colour, parts)| format!("<path fill=\"{colour}\" d=\"{}\"/>\n", parts.concat()))
            .join("")
    });
    let (width, height) = (
        WIDTH * usize::from(frame.area.width),
        HEIGHT * usize::from(frame.area.height),
    );
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" shape-rendering=\"crispEdges\" \
         font-family=\"DejaVu Sans Mono,Menlo,Consolas,monospace\" font-size=\"16\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"{BACKGROUND}\"/>\n{}{words}</svg>\n",
        paths.concat()
    )
}

#[test]
fn the_picture_in_the_manual_is_what_the_explorer_shows() {
    let mut driver = Driver::open("chicago-weekday").sized(132, 38);
    driver.app.theme.colours = Colours::Many;
    driver.press("m/hegewisch\rg");
    let mut frame = views::draw(&driver.app);
    // The header ends with a running time.
    (124..132).for_each(|x| frame[(x, 0)].reset());
    if std::env::var_os("INSTA_UPDATE").is_some_and(|it| it == "always") {
        std::fs::write(PATH, svg(&frame)).unwrap();
    }
    let saved = std::fs::read_to_string(PATH).unwrap().replace('\r', "");
    assert!(
        saved == svg(&frame),
        "run this test with INSTA_UPDATE=always, as the screen is now\n{}",
        driver.screen()
    );
}
