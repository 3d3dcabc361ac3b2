//! A table gives the same result however it was saved, or a message that names the cause.

use std::io::Write;
use std::sync::LazyLock;

use crate::common::{assert_near, assert_says};
use crate::town::{DEMAND, LINKS, Scratch, ZONES};

static CLEAN: LazyLock<f64> = LazyLock::new(|| Scratch::town().welfare("."));

#[track_caller]
fn assert_reads_as_clean(file: &str, content: impl AsRef<[u8]>) {
    assert_near(
        Scratch::town().with(file, content).welfare("."),
        *CLEAN,
        1e-9,
    );
}

#[track_caller]
fn assert_refused(file: &str, content: &str, message: &str) {
    assert_says(
        &Scratch::town().with(file, content).run("check .").refused(),
        message,
    );
}

#[test]
fn encodings_and_line_ends() {
    let utf16: Vec<_> = format!("\u{feff}{ZONES}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_reads_as_clean("zones.csv", utf16);
    assert_reads_as_clean(
        "zones.csv",
        format!("\u{feff}{}", ZONES.replace('\n', "\r\n")),
    );
    assert_reads_as_clean("zones.csv", ZONES.trim_end().replace('\n', "\r"));
    assert_reads_as_clean("zones.csv", encoding_rs::WINDOWS_1252.encode(ZONES).0);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(DEMAND.as_bytes()).unwrap();
    assert_reads_as_clean("demand.csv", gzip.finish().unwrap());
}

#[test]
fn separators_and_number_styles() {
    let continental = |text: &str| text.replace(',', ";").replace('.', ",");
    assert_reads_as_clean("links.csv", LINKS.replace(',', "\t"));
    assert_reads_as_clean("links.csv", LINKS.replace(',', " , "));
    assert_reads_as_clean("links.csv", format!("sep=|\n{}", LINKS.replace(',', "|")));
    assert_reads_as_clean(
        "links.csv",
        continental(LINKS)
            .replace("1200", "1.200")
            .replace("1500", "1.500"),
    );
    assert_reads_as_clean(
        "demand.csv",
        continental(DEMAND).replace("1250", "1\u{a0}250"),
    );
    assert_reads_as_clean("demand.csv", DEMAND.replace("1250", "\"1,250\""));
}

#[test]
fn a_number_that_could_be_either_is_refused() {
    let demand = "origin;destination;trips\n1;2;300\n2;1;1.250\n";
    assert_refused(
        "demand.csv",
        demand,
        "line 3: trips is `1.250`; its separator could mark decimals or thousands",
    );
    assert_refused(
        "demand.csv",
        &DEMAND.replace("120.5", "120,5"),
        "line 4: the row has 4 cells but the header has 3",
    );
}

#[test]
fn titles_blank_rows_units_and_totals() {
    let (header, rows) = DEMAND.split_once('\n').unwrap();
    assert_reads_as_clean(
        "demand.csv",
        format!(
            "Trips, morning\nSource:,survey\n,,\n{header}\n,,veh/h\n\n{rows}Total,,3430.75\n,,\n"
        ),
    );
    assert_reads_as_clean("demand.csv", format!("{header}\n-,-,-\n{rows}"));
    let (first, second) = rows.split_at(rows.find("2,1,").unwrap());
    assert_reads_as_clean("demand.csv", format!("{header}\n{second}{header}\n{first}"));
}

#[test]
fn synonyms_units_and_speeds() {
    let rewritten = |header: &str, cells: fn(f64, f64) -> [f64; 2]| {
        let rows = LINKS.lines().skip(1).map(|line| {
            let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
            let [length, pace] = cells(row[2], row[3]);
            format!("{:.1},{:03},{length},{pace},{}\n", row[0], row[1], row[4])
        });
        format!("{header}\n{}", rows.collect::<String>())
    };
    const MILE: f64 = 1.609344;
    assert_reads_as_clean(
        "links.csv",
        rewritten(
            "From Node,TO,Distance (miles),Travel time [min],Cap",
            |km, h| [km / MILE, h * 60.0],
        ),
    );
    assert_reads_as_clean(
        "links.csv",
        rewritten("a,b,length_m,speed_mph,capacity (veh/h)", |km, h| {
            [km * 1000.0, km / h / MILE]
        }),
    );
    assert_reads_as_clean(
        "links.csv",
        rewritten("from,to,km,time,capacity", |km, h| [km, h * 60.0]),
    );
    assert_reads_as_clean(
        "zones.csv",
        "Area (ha),Zone ID\n900,8.0\n400,1.0\n225,2.0\n",
    );
    assert_refused(
        "links.csv",
        &rewritten("from,to,miles,speed,capacity", |km, h| [km, km / h]),
        "mph or km/h",
    );
    assert_refused(
        "links.csv",
        &LINKS.replace("time_h", "time_days"),
        "state one of these units in its heading: hours, minutes, seconds",
    );
}

#[test]
fn times_in_the_wrong_unit_and_misspelt_columns_are_noted() {
    let town = Scratch::town().changing("links.csv", "time_h,capacity", "time_min,capacity,alhpa");
    let notes = town.run("check .").ok().stderr;
    assert_says(&notes, "check the units of length and time");
    assert_says(&notes, "1 column not used: `alhpa`");
}

#[test]
fn a_square_matrix_in_any_order_with_blanks() {
    assert_reads_as_clean(
        "demand.csv",
        "1,2,8\n1,300,1250,120.5\n2,900,200,0\n8,150,410.25,100\n",
    );
    assert_reads_as_clean(
        "demand.csv",
        "Trips\n,,1,2,8\n,1,300,1250,120.5\n,2,900,200\n,8,150,410.25,100\n",
    );
    assert_reads_as_clean(
        "demand.csv",
        ",1,2,8\n1,300,1250,120.5\n2,900,200,\n8,150,410.25,100\n",
    );
    assert_reads_as_clean(
        "demand.csv",
        "Trips\nfrom/to;8;1;2;Total\n2;-;900;200;1100\n8;100;150;410,25;660,25\n1;120,5;300;1.250;1670,5\nTotal;1;2;3;6\n",
    );
    assert_refused(
        "demand.csv",
        ",1,2\n1,3,NaN\n2,4,5\n",
        "line 2: the cell for destination `2` is `NaN`",
    );
    assert_refused(
        "demand.csv",
        ",1,2\n1,3,4\n2,4,5\n2,4,5\n",
        "zone `2` has two rows",
    );
}

#[test]
fn faults_name_their_line_whatever_ends_it() {
    for ending in ["\n", "\r\n", "\r"] {
        let demand = "origin,destination,trips\n\n1,2,5\n\n2,1,\n".replace('\n', ending);
        assert_refused("demand.csv", &demand, "demand.csv line 5: trips is blank");
    }
    assert_refused(
        "demand.csv",
        &DEMAND.replace("900", "NaN"),
        "line 5: trips is `NaN`",
    );
    assert_refused(
        "zones.csv",
        &ZONES.replace("Quay", "\"Quay"),
        "line 4: a quote is never closed",
    );
    assert_refused(
        "zones.csv",
        &ZONES.replace("x,y", "x,area_km2"),
        "columns 3 and 5 are both headed",
    );
    assert_refused(
        "map.csv",
        "1,2\n8,9\n",
        "map.csv line 2: there is no zone `9`",
    );
    assert_refused("links.csv", "", "links.csv: the file is empty");
}

#[test]
#[cfg(feature = "xlsx")]
fn one_workbook_holds_all_three_tables() {
    let town = Scratch::town().with("town.xlsx", include_bytes!("../fixtures/tables/town.xlsx"));
    let welfare =
        town.welfare(". --set zones=town.xlsx --set links=town.xlsx#roads --set demand=town.xlsx");
    assert_near(welfare, *CLEAN, 1e-9);
    assert_says(
        &town.run("check . --set links=town.xlsx#Raods").refused(),
        "did you mean `Roads`?",
    );
}

#[test]
#[cfg(feature = "omx")]
fn omx_demand_follows_its_lookup() {
    let town = Scratch::town().with("town.omx", include_bytes!("../fixtures/tables/town.omx"));
    assert_near(
        town.welfare(". --set demand=town.omx#morning"),
        *CLEAN,
        1e-9,
    );
    assert_says(
        &town.run("check . --set demand=town.omx").refused(),
        "`broken`, `morning`",
    );
    assert_says(
        &town.run("check . --set demand=town.omx#broken").refused(),
        "from zone `1` to zone `2` is NaN",
    );
}
