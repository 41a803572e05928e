//! Lists of known values.

use phipack_formats::{parse_problem, read_known};

fn known(text: &str) -> Result<Vec<(usize, f64)>, String> {
    let problem = "container = { shape = 'square' }\nitems = [{ shape = 'circle', radius = 1 }]";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("known.csv");
    std::fs::write(&path, text).unwrap();
    let known = read_known(&path, &parse_problem(problem, "a.toml").unwrap());
    known.map(Vec::from_iter).map_err(|error| error.to_string())
}

#[test]
fn known_values_are_read_as_people_keep_them() {
    for text in [
        "copies,best\n1,2\n2,3.4142\n",
        "\u{feff}Discs in a square\r\n\r\nN;Side (mm);Found by\r\n2;3,4142;\"a; b\"\r\n1;2;\r\n3;n/a;\r\n;;\r\n",
        "# N, side\n1\t2\n2\t3.4142+\n",
        "best,known_value,copies\n2,9,1.0\n3.4142,9,2\n,,\n3.4142,9,2",
    ] {
        assert_eq!(known(text), Ok(vec![(1, 2.0), (2, 3.4142)]), "{text}");
    }
}

#[test]
fn a_doubt_about_a_known_value_is_named_and_placed() {
    for (text, words) in [
        ("n,density\n1,0.78\n", "one of values (side, size, best,"),
        ("n,side\n", "no row with a value"),
        ("n,side\n1,2\n2,3,4142\n", "known.csv:3:1: the row has more than 2 cells"),
        ("n,side\n1,2\n1,2.5\n", "known.csv:3:1: 1 copies have two values"),
        ("n,side\n1.5,2\n", "\"1.5\" is not a number of copies"),
        ("n,side\n1,two\n", "\"two\" is not a number"),
        ("n,side\n1,0\n", "must be positive"),
    ] {
        let error = known(text).unwrap_err();
        assert!(error.contains(words), "{error:?} lacks {words:?}");
    }
}
