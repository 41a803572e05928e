use phipack_formats::{Options, Unit};
use phipack_geometry::Shape;
use phipack_model::{Objective, Rotation};

use crate::{assert_refused, options, read, read_with};

pub const SAMPLE: &str = "name,radius,a,b,width,height,count\nrosé,1.5,,,,,2\noval,,3.25,1,,,1\ntile,,,,1200.5,2,3\n";

#[test]
fn a_list_reads_the_same_however_it_is_saved() {
    let expected = read("a.csv", SAMPLE).unwrap().problem;
    assert_eq!(expected.items[0].shape, Shape::Circle { radius: 1.5 });
    assert_eq!((expected.items[2].shape.content(), expected.copy_count()), (2401.0, 6));
    let european = SAMPLE.replace(',', ";").replace('.', ",");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let texts = [
        format!("\u{feff}{SAMPLE}"),
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace(',', "\t"),
        SAMPLE.replace(',', " , "),
        SAMPLE.replace('\n', "\n,,,,,,\n\n"),
        SAMPLE.replace("radius", " Radius (mm)").replace("count", "QTY"),
        SAMPLE.replace("radius", "Diameter").replace("1.5", "3"),
        SAMPLE.replace("1200.5", "\"1,200.5\""),
        SAMPLE.replace("1.5", "\"1,5\""),
        format!("Cutting list, by width\n\n{SAMPLE}"),
        format!("sep=;\n{european}"),
        european.replace("1200", "1.200"),
        european.replace("1200", "1\u{a0}200").replace("3,25", "3,250"),
    ];
    let others = [
        utf16(&format!("\u{feff}{SAMPLE}"), u16::to_le_bytes),
        utf16(SAMPLE, u16::to_be_bytes),
        SAMPLE.chars().map(|character| character as u8).collect(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(others) {
        assert_eq!(read("a.csv", &bytes).map(|input| input.problem), Ok(expected.clone()), "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_given() {
    let stray = read("a.csv", ["name;r\nкруг".as_bytes(), b"\xeb;1\n"].concat()).unwrap();
    assert!(stray.problem.items[0].name == "круг\u{fffd}" && stray.notes[0].contains("were replaced"));
    let bytes = b"name;r\n\xea\xf0\xf3\xe3;1,5\n";
    assert!(read("a.csv", bytes).unwrap().notes[0].contains("give --encoding"));
    let input = read_with("a.csv", bytes, &options(|options| options.encoding = Some("windows-1251".into()))).unwrap();
    assert_eq!((input.problem.items[0].name.as_str(), input.notes.len()), ("круг", 0));
}

#[test]
fn options_make_a_problem_of_a_list() {
    let options = options(|options| {
        options.container = Some(Options::parse_container("Rectangle:height=1200").unwrap());
        options.rotation = Some(Options::parse_rotation("-5..5").unwrap());
        (options.clearance, options.wall, options.count) = (Some(2.0), Some(3.0), Some(10));
        options.unit = Some(Unit::Millimetre);
    });
    let problem = read_with("a.csv", "radius [cm]\n1,5\n", &options).unwrap().problem;
    assert_eq!((problem.objective, &problem.container.sizes[..]), (Objective::Size, &[None, Some(1200.0)][..]));
    let item = &problem.items[0];
    assert_eq!((problem.clearance, item.wall, item.count), (2.0, 3.0, 10));
    assert_eq!(
        (&item.shape, &item.rotation),
        (&Shape::Circle { radius: 15.0 }, &Rotation::Range { min: -5.0, max: 5.0 })
    );
    assert_eq!(Options::parse_rotation("0, 180"), Ok(Rotation::Listed(vec![0.0, 180.0])));
    assert!(Options::parse_container("rectangle:hieght=3").unwrap_err().contains("did you mean \"height\""));
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused() {
    for (text, words) in [
        ("radius,count\n\"1,234\",1\n", "a.csv:2:1: item \"item1\": radius: \"1,234\" could be 1234 or 1.234"),
        ("width;height\n1.234;2,5\n", "could be 1234 or 1.234"),
        ("radius;count\n1;1.000\n", "could mean thousands"),
        ("radius,count\n1,5,2\n", "the row has 3 cells"),
        ("radius,cuont\n1,2\n", "did you mean \"count\""),
        ("raduis,count\n1,2\n", "did you mean \"radius\""),
        ("radius\n1\n\n-2\n", "a.csv:4:1: item \"item2\": radius must be a positive number"),
        ("radius\n1 2\n", "is not a number"),
        ("radius\nNaN\n", "is not a number"),
        ("radius,width\n1,2\n", "make no shape"),
        ("width (mm),height (in)\n1,2\n", "is in in, but an earlier one is in mm"),
        ("1,2\n3,4\n", "no line names the columns"),
        ("name,radius\na,1\nb,2\nTotal,3\n", "a row of sums"),
        ("radius\n", "no items"),
    ] {
        assert_refused(read("a.csv", text), words);
    }
}
