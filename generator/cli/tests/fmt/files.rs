//! `grmgen fmt`: files, encodings and exit statuses.

use std::fs;

use crate::program::Scratch;

const UNTIDY: &str = "%token  A// é\n%%\ns:A{ 1\n}\n|'é';";
const TIDY: &str = "%token A  // é\n\n%%\n\ns\n    : A { 1\n}\n    | 'é'\n    ;\n";

#[test]
fn files_are_formatted_in_place_and_checked_without_a_change() {
    let scratch = Scratch::with("a.grm", UNTIDY);
    scratch.write("b.y", format!("{TIDY}\nt:;"));
    scratch.write("c.grm", TIDY);
    let expected = "error: `a.grm` is not formatted, from line 1; run this again without `--check`\n\
                    error: `b.y` is not formatted, from line 11; run this again without `--check`\n";
    assert_eq!(scratch.run("fmt a.grm b.y c.grm --check").failure(1), expected);
    assert_eq!(scratch.read("a.grm"), UNTIDY);

    assert_eq!(scratch.run("fmt a.grm b.y c.grm").output(), "");
    assert_eq!([scratch.read("a.grm"), scratch.read("b.y")], [TIDY.to_owned(), format!("{TIDY}\nt : ;\n")]);
    assert_eq!(scratch.run("fmt --check a.grm b.y c.grm").output(), "");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn standard_input_goes_to_standard_output_in_either_dialect() {
    let scratch = Scratch::with("unused", "");
    assert_eq!(scratch.run_on("fmt -", UNTIDY).output(), TIDY);
    assert_eq!(scratch.run_on("fmt - --check", TIDY).output(), "");
    assert!(scratch.run_on("fmt - --check", UNTIDY).failure(1).contains("`<stdin>` is not formatted"));
    // In Rust, this comment would never end.
    assert_eq!(scratch.run_on("fmt -", "%% s:{ /* /* */ };").output(), "%%\n\ns : { /* /* */ } ;\n");
    let refused = scratch.run_on("fmt -", "%% s : ( ;");
    assert_eq!(refused.stdout, "");
    assert!(refused.failure(1).contains("<stdin>:1:10"));
}

#[test]
fn a_file_that_cannot_be_read_is_left_and_the_others_are_formatted() {
    let scratch = Scratch::with("broken.grm", "%%\ns:a {\n");
    scratch.write("good.grm", UNTIDY);
    let errors = scratch.run("fmt broken.grm good.grm").failure(1);
    assert!(errors.contains("this code has no closing `}`") && errors.contains("broken.grm:2:5"), "{errors}");
    assert_eq!([scratch.read("broken.grm"), scratch.read("good.grm")], ["%%\ns:a {\n", TIDY]);

    scratch.write("good.grm", UNTIDY);
    let errors = scratch.run("fmt missing.grm . good.grm").failure(2);
    assert!(errors.contains("cannot read `missing.grm`") && errors.contains("`.`: it is not a regular file"));
    assert_eq!(scratch.read("good.grm"), TIDY);
    for text in ["%token A\ns : A ;", "%token A => r#\"\n%%\ns : A ;"] {
        assert!(scratch.run_on("fmt -", text).failure(1).contains("expected `%%` before the rules"), "{text}");
    }
}

#[test]
fn faults_of_meaning_do_not_matter_and_included_files_are_left() {
    let scratch = Scratch::with("g.grm", "%include  \"part.grm\" %include \"missing\" %% e:e e|undefined;");
    scratch.write("part.grm", "%token  A %left B");
    scratch.run("fmt g.grm").output();
    assert_eq!(scratch.read("g.grm"), "%include \"part.grm\"\n%include \"missing\"\n\n%%\n\ne : e e | undefined ;\n");
    assert_eq!(scratch.read("part.grm"), "%token  A %left B");
    scratch.run("fmt part.grm").output();
    assert_eq!(scratch.read("part.grm"), "%token A\n%left B\n");
}

#[test]
fn the_encoding_the_mark_and_the_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        |text| text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
        |text| text.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect(),
    ];
    let (scratch, mut files) = (Scratch::with("unused", ""), Vec::new());
    let marks: [&[&str]; 6] =
        [&["", "\u{feff}"], &["", "\u{feff}"], &["", "\u{feff}"], &["\u{feff}"], &["\u{feff}"], &[""]];
    for (encode, marks) in encodings.into_iter().zip(marks) {
        for (mark, line_end) in marks.iter().flat_map(|mark| ["\n", "\r\n", "\r"].map(|end| (mark, end))) {
            let [untidy, tidy] =
                [UNTIDY, TIDY].map(|text| encode(&format!("{mark}// 😀\n{text}").replace('\n', line_end)));
            files.push((untidy, tidy));
        }
    }
    // UTF-8 with a stray byte, and line ends of two kinds, of which new lines take the more usual.
    files.push((b"//\xe9\xc3\xa9\r\n%{\n%}\r\n%%".into(), b"//\xe9\xc3\xa9\r\n%{\n%}\r\n\r\n%%\r\n".into()));
    let names: Vec<_> = (0..files.len()).map(|index| format!("{index}.grm")).collect();
    names.iter().zip(&files).for_each(|(name, (untidy, _))| scratch.write(name, untidy));
    scratch.run(&format!("fmt {}", names.join(" "))).output();
    for (name, (_, tidy)) in names.iter().zip(&files) {
        assert_eq!(&fs::read(scratch.path(name)).unwrap(), tidy, "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_behind_its_link_with_its_permissions_and_only_if_it_changes() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let scratch = Scratch::with("real/g.grm", UNTIDY);
    fs::set_permissions(scratch.path("real/g.grm"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real/g.grm", scratch.path("link.grm")).unwrap();
    let metadata = || fs::metadata(scratch.path("real/g.grm")).unwrap();
    let before = metadata();
    scratch.run("fmt link.grm").output();
    let after = metadata();
    assert!(scratch.path("link.grm").is_symlink());
    assert_eq!((scratch.read("real/g.grm").as_str(), after.mode() & 0o777), (TIDY, 0o640));
    assert_ne!(after.ino(), before.ino());

    scratch.run("fmt link.grm").output();
    assert_eq!((metadata().ino(), metadata().modified().unwrap()), (after.ino(), after.modified().unwrap()));
}
