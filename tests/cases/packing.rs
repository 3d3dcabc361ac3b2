//! Archives and compressed files give all of their table, or an error.

use std::io::{Cursor, Write};

use crate::account::Copy;
use crate::common::assert_says;

const HEAD: &[u8] = b"origin,destination,trips\n1,2,100\n";
const TAIL: &[u8] = b"2,1,50\n";

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .expect("it is in memory");
        archive.write_all(bytes).expect("it is in memory");
    }
    archive.finish().expect("it is in memory").into_inner()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder
        .write_all(bytes)
        .and_then(|()| encoder.finish())
        .expect("it is in memory")
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder
        .write_all(bytes)
        .and_then(|()| encoder.finish())
        .expect("it is in memory")
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).expect("it is in memory")
}

fn town(trips: &[u8]) -> Copy {
    Copy::of("gmns-closed-links").with("demand.csv", trips)
}

fn total(trips: &[u8], flags: &str) -> serde_json::Value {
    town(trips).import(&format!("--json {flags}")).json()["totals"]["trips_per_hour"].clone()
}

#[test]
fn every_part_of_a_compressed_file_is_read_and_one_cut_short_is_refused() {
    for pack in [gzip, bzip2, zstd] {
        let parts = [pack(HEAD), pack(TAIL)].concat();
        assert_eq!(total(&parts, ""), 150.0);
        assert_says(
            &town(&parts[..parts.len() - 6]).import("").refused(),
            "demand.csv",
        );
    }
}

#[test]
fn of_several_tables_in_an_archive_none_is_picked_in_silence() {
    let archive = zip(&[
        ("od/am.csv", HEAD),
        ("od/pm.csv.gz", &gzip(&[HEAD, TAIL].concat())),
    ]);
    assert_says(
        &town(&archive).import("").refused(),
        "holds `od/am.csv`, `od/pm.csv.gz`",
    );
    assert_eq!(total(&archive, "--matrix am.csv"), 100.0);
    assert_eq!(total(&archive, "--matrix od/pm.csv.gz"), 150.0);
}

#[test]
fn a_member_that_fails_its_checksum_is_refused() {
    let mut archive = zip(&[("am.csv", HEAD)]);
    let directory = archive
        .windows(4)
        .position(|mark| mark == b"PK\x01\x02")
        .unwrap();
    archive[directory + 16] ^= 1;
    assert_says(&town(&archive).import("").refused(), "checksum");
}

#[test]
fn what_is_no_table_is_named() {
    let deep = (0..5).fold(HEAD.to_vec(), |bytes, _| gzip(&bytes));
    for (bytes, cause) in [
        (&deep[..], "packed many times over"),
        (b"7z\xbc\xaf\x27\x1c", "7z or RAR archive; unpack it"),
        (
            b"<!DOCTYPE html><title>404</title>",
            "a web page, not the data",
        ),
    ] {
        assert_says(&town(bytes).import("").refused(), cause);
    }
}
