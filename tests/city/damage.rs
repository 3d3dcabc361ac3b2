//! Damaged files are read or refused; they never crash the program or exhaust its memory.
#![cfg(unix)]

use std::process::Command;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::boundaries::{plain_names, utm_prj};
use crate::common::PROGRAM;
use crate::files;
use crate::town::{self, Desk};

const MOST_KILOBYTES: u32 = 700_000;

fn damaged(sound: &[u8], random: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    for _ in 0..random.random_range(1..=3) {
        let at = random.random_range(0..bytes.len());
        let end = (at + 4).min(bytes.len());
        let extreme: [&[u8]; 6] = [
            b"\xff\xff\xff\x7f",
            b"\x7f\xff\xff\xff",
            b"\xff\xff\xff\xff",
            b"\0\0\0\0",
            b"e999",
            b"\xfe\xff\xff\xff\x07",
        ];
        match random.random_range(0..8) {
            0 => bytes.truncate(at + 1),
            1 => drop(
                bytes.splice(
                    at..at,
                    sound[random.random_range(0..sound.len())..]
                        .iter()
                        .copied()
                        .take(9),
                ),
            ),
            2 | 3 => bytes[at..end]
                .copy_from_slice(&extreme[random.random_range(0..extreme.len())][..end - at]),
            4 => bytes[at] = random.random_range(b'0'..=b'9'),
            5 => bytes[at] ^= 1 << random.random_range(0..8),
            _ => bytes[at] = random.random(),
        }
    }
    bytes
}

fn import_damaged_files(seeds: &[u64]) {
    let mut parts = town::shapefile(town::utm_metres, plain_names(), 0);
    parts.push(("town.prj", utm_prj("Meter", 1.0).into()));
    let records = "time,from,to,minutes\n13/04/2024 08:00,1,2,5\n14/04/2024 09:30,Castle,7,12\n";
    let mut cases: Vec<_> = parts
        .iter()
        .map(|(name, bytes)| (*name, bytes.clone(), "--zones town.shp"))
        .collect();
    cases.push(("town.zip", files::zip(&parts), "--zones town.zip"));
    cases.push((
        "town.json",
        town::collection(town::features(town::degrees)).into(),
        "--zones town.json",
    ));
    cases.push((
        "trips.csv",
        records.into(),
        "--zones zones.geojson --trips trips.csv",
    ));
    let routes = "pickup_time,date,end_time,duration,POLYLINE\n\
        0730,2024年3月13日,8:00 p.m.,480,\"[[9.005,50.005],[9.02,50.005]]\"\n\
        0930,13 févr. 2024,9h00,300,\"LINESTRING (9.02 50.005, 9.005 50.005)\"\n";
    let counts =
        "year,month,weekday,hour,from,to,trips\n2024,3,Fri,7-10,1,2,50\n2024,4,Sat,17,2,1,9\n";
    let bands = "date,time,end_hour,am_pm,from,to,weekly_trips\n2024-03-04,07:00-09:59,10,AM,1,2,50\n2024-03-11,4-7pm,19,PM,2,1,9\n";
    let in_utc =
        "start,from,to\n20240313T070130Z,1,2\n1710316890000,2,1\n2024-03-13T08:00-05:00,1,3\n";
    let months = [
        ("a.csv", in_utc.into()),
        ("b.csv", in_utc.replace("13", "14").into()),
    ];
    cases.extend([
        (
            "trips.csv",
            bands.into(),
            "--zones zones.geojson --trips trips.csv",
        ),
        (
            "trips.csv",
            routes.into(),
            "--zones zones.geojson --trips trips.csv",
        ),
        (
            "trips.csv",
            counts.into(),
            "--zones zones.geojson --trips trips.csv --periods",
        ),
        (
            "trips.csv",
            in_utc.into(),
            "--zones zones.geojson --trips trips.csv --periods --time-zone Asia/Kolkata",
        ),
        (
            "trips.zip",
            files::zip(&months),
            "--zones zones.geojson --trips trips.zip",
        ),
    ]);
    #[cfg(feature = "parquet")]
    cases.push((
        "trips.parquet",
        include_bytes!("../cases/parquet-time-zone/trips.parquet").into(),
        "--zones zones.geojson --trips trips.parquet --hours 8",
    ));
    #[cfg(feature = "parquet")]
    cases.push((
        "trips.parquet",
        crate::trips::parquet(),
        "--zones zones.geojson --trips trips.parquet",
    ));
    let desk = Desk::new();
    let mut failures = Vec::new();
    for (name, sound, arguments) in cases {
        desk.write_all(&parts);
        // Seed 0 shows that the file imports while it is sound.
        for seed in std::iter::once(0).chain(seeds.iter().copied()) {
            desk.write(
                name,
                if seed == 0 {
                    sound.clone()
                } else {
                    damaged(&sound, &mut ChaCha8Rng::seed_from_u64(seed))
                },
            );
            let script = format!(
                "ulimit -v {MOST_KILOBYTES}; exec \"$0\" import city --threads 1 --out town --force {arguments}"
            );
            let run = Command::new("sh")
                .args(["-c", &script, PROGRAM])
                .current_dir(desk.path(""))
                .output()
                .expect("the shell starts");
            let said = String::from_utf8_lossy(&run.stderr);
            if !(run.status.success() || (seed > 0 && run.status.code() == Some(2)))
                || said.contains("panicked")
            {
                failures.push(format!("{name}, seed {seed}: {}\n{said}", run.status));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_few_damaged_files_of_each_kind() {
    // Seed 575 makes the Parquet decoder panic.
    import_damaged_files(&Vec::from_iter((1..=12).chain([575])));
}

#[test]
#[ignore = "slow; run with --release"]
fn slow_many_damaged_files_of_each_kind() {
    import_damaged_files(&Vec::from_iter(1..=600));
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_file_that_would_fill_the_memory_is_refused() {
    let desk = Desk::new();
    let kml = format!("<kml>{}</kml>", "<a/>".repeat(6_000_000));
    desk.write("tags.kmz", files::zip(&[("doc.kml", kml.into())]));
    let zeros = format!(
        r#"{{"type": "Feature", "properties": {{"a": [{}0]}}}}"#,
        "0,".repeat(10_000_000)
    );
    desk.write("zeros.geojson.gz", files::gzip(zeros.as_bytes()));
    for file in ["tags.kmz", "zeros.geojson.gz"] {
        let script = format!(
            "ulimit -v {MOST_KILOBYTES}; exec \"$0\" import city --threads 1 --zones {file} --out town"
        );
        let run = Command::new("sh")
            .args(["-c", &script, PROGRAM])
            .current_dir(desk.path(""))
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&run.stderr);
        assert!(
            run.status.code() == Some(2)
                && said.contains(&format!("{file}: reading it would need")),
            "{said}"
        );
    }
}
