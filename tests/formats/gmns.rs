//! `import gmns`.

use crate::common::assert_says;
use crate::town::Scratch;

/// Zone 1 is at node 30 and zone 30 at node 7, so the two kinds of id must not be mixed up.
pub const NODES: &str = include_str!("../fixtures/gmns/node.csv");
pub const LINKS: &str = include_str!("../fixtures/gmns/link.csv");
pub const DEMAND: &str = include_str!("../fixtures/gmns/demand.csv");
pub const IMPORT: &str = "import gmns net --out made";

pub fn files() -> Scratch {
    (Scratch::empty().with("net/node.csv", NODES))
        .with("net/link.csv", LINKS)
        .with("net/demand.csv", DEMAND)
}

#[test]
fn zones_lanes_directions_and_footpaths() {
    let folder = files();
    let notes = folder.run(IMPORT).ok().stderr;
    for note in [
        "took lengths in metres and speeds in km/h",
        "added the way back for 1 two-way link listed once",
        "1 link closed to cars",
        "left out 1 node with no road and no trips",
        "left out 1 zone with no trips that the network lacks: 5",
        "no route may pass through the 2 centroids",
    ] {
        assert_says(&notes, note);
    }
    let links = folder.read("made/links.csv");
    for row in [
        "\n1,n1,1,0.02,1800,0.15,4\n",
        "\nn1,1,1,0.02,1800,",
        "\nn1,30,2,0.05,800,",
        "\n30,n1,2,0.05,800,",
    ] {
        assert_says(&links, row);
    }
    assert_eq!(
        folder.read("made/demand.csv"),
        "origin,destination,trips\n1,30,400\n30,1,300\n"
    );
    // 3 km by road is 2.4 km in a straight line.
    assert_says(&folder.read("made/zones.csv"), "\n1,West,5.76,");
    assert_eq!(folder.run("solve made --json").json()["converged"], true);
}

#[test]
fn the_config_states_units_and_flags_overrule_it() {
    let config = |units: &str| {
        files().with(
            "net/config.csv",
            format!("dataset_name,long_length,speed\nx,{units}\n"),
        )
    };
    let folder = config("foot,mph");
    folder.run(IMPORT).ok();
    assert_says(&folder.read("made/links.csv"), "\n1,n1,0.3048,");
    let folder = config("mile,mph");
    assert_says(
        &folder.run(IMPORT).refused(),
        "implausible; give --length-unit and --speed-unit",
    );
    folder
        .run(&format!("{IMPORT} --length-unit m --speed-unit km/h"))
        .ok();
    assert_says(&folder.read("made/links.csv"), "\n1,n1,1,0.02,");
    assert_says(
        &config("league,mph").run(IMPORT).refused(),
        "long_length is `league`",
    );
}

#[test]
fn a_zone_of_several_nodes_uses_its_most_central() {
    let nodes = "node_id,zone_id,x_coord,y_coord\n30,1,0,0\n1,30,10,0\n7,30,30,0\n9,30,0,0\n";
    let folder = files().with("net/node.csv", nodes);
    assert_says(
        &folder.run(IMPORT).ok().stderr,
        "several nodes use its most central one: 30",
    );
    assert_says(&folder.read("made/links.csv"), "\n30,7,2,");
}

#[test]
fn faults_do_not_pass_in_silence() {
    for (file, old, new, message) in [
        (
            "link",
            "1,800,auto",
            "1,,auto",
            "line 3: the link from n1 to 30 has a capacity that is zero or missing",
        ),
        (
            "link",
            "b,1,7",
            "b,1,70",
            "line 3: there is no node `70` in net/node.csv",
        ),
        ("link", "false,1000", "true,1000", "give --two-way"),
        ("link", "true,2000", "true,far", "line 3: length is `far`"),
        (
            "node",
            "9,Foot",
            "7,Foot",
            "line 5: the node id `7` is repeated",
        ),
        ("demand", "400", "", "line 2: volume is blank"),
        ("demand", "400", "nan", "line 2: volume is `nan`"),
        (
            "demand",
            "5,1,0",
            "5,1,2",
            "line 4: 2 trips name zone `5`, which net/node.csv lacks",
        ),
    ] {
        assert_says(
            &files()
                .changing(&format!("net/{file}.csv"), old, new)
                .run(IMPORT)
                .refused(),
            message,
        );
    }
    let slow = files().changing("net/link.csv", "2000,40", "2000,");
    assert_says(
        &slow.run(IMPORT).ok().stderr,
        "warning: net/link.csv: 1 link with zero or missing free_speed",
    );
}
