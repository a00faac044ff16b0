//! Texts as people and programs write them, with the terms that they hold.

use genfun_expr::Room;
use genfun_terms::Sequence;
use itertools::Itertools;

const CATALAN: [u32; 10] = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862];

/// A line for each Catalan number, in which `N` is the index and `V` the value.
fn rows(pattern: &str) -> String {
    joined(pattern, "\n") + "\n"
}

fn joined(pattern: &str, between: &str) -> String {
    let item = |(n, value): (usize, &u32)| {
        pattern.replace('N', &n.to_string()).replace('V', &value.to_string())
    };
    CATALAN.iter().enumerate().map(item).join(between)
}

fn read(text: &str, column: Option<&str>) -> genfun_expr::Result<Sequence> {
    genfun_terms::read(text, column, Room::default())
}

fn sequence(text: &str, column: Option<&str>) -> Sequence {
    read(text, column).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn terms(text: &str) -> String {
    sequence(text, None).terms.iter().join(" ")
}

fn assert_catalan(texts: &[String]) {
    for text in texts {
        assert_eq!((sequence(text, None).offset, terms(text)), (0, joined("V", " ")), "{text}");
    }
}

/// Checks words of the message, and the text that it points at.
fn assert_refused(text: &str, words: &str, place: &str) {
    let error = read(text, None).expect_err(text);
    assert!(error.message.contains(words) && error.help.is_some(), "{text}\n{error}");
    assert_eq!(error.span.map(|span| &text[span.start..span.end]), Some(place), "{text}\n{error}");
}

#[test]
fn a_table_is_read_with_any_separator_header_and_order_of_columns() {
    let heads = ["", "n,value\n", "size,trees\n", "Catalan numbers,\n,\nN,A(n)\n,-\n"];
    for (separator, head) in [",", ";", "\t", "|", " ", ", ", " & "].iter().cartesian_product(heads)
    {
        let text = format!("{head}{}", rows("N,V"));
        let swapped = text.lines().map(|line| line.split(',').rev().join(",")).join("\n");
        for text in [text, swapped] {
            let text = text.replace(',', separator);
            assert_catalan(&[text.replace('\n', "\r\n"), text.replace('\n', "\r"), text]);
        }
    }
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    assert_catalan(&[
        format!("\u{feff}\"n\",\"the \"\"value\"\",\nexact\"\n{}", rows("\"N\",\"V\"")),
        format!("sep=;\nn;value\n{}", rows("N;V,0")),
        format!("n,value,remark\n{}", rows("N,V,\"see #3, or 4\"")),
        format!("n,value,ratio\n{}", rows("N,V,0.333")),
        format!(",,,\n,n,,trees\n{},,,\nSource: counted in 2024\n", rows(",N,,V\n,,,")),
        format!("Offset,0\nTable 1\nn,trees\n{}", rows("N.0,V.00")),
        format!(",n,trees\n{}", rows("N,N,V")),
        format!(",0\n{}", rows("N,V")),
        format!("   n  trees\n{}", rows("N  N  V")),
        format!("| n | a |\n|---|--:|\n{}", rows("| N | V |")),
        format!(
            "\\begin{{tabular}}{{ll}}\n$n$ & $a_n$ \\\\\n{}\\end{{tabular}}",
            rows("N & $V$ \\\\")
        ),
        format!("```csv\n{}...\n```", rows("N,V,")),
        format!("First 10 Catalan numbers\n{}", rows("V")),
        format!("trees,remark\n{}", rows("V,checked")),
        format!("n,value\n{}10,\n11,\n", rows("N,V")),
        rows("N,V").lines().rev().join("\n"),
        rows("N,V").lines().sorted_by_key(|line| line.bytes().last()).join("\n"),
        joined("N,V", " "),
        format!("Catalan numbers, 2024\n{}", rows("N,V")),
        format!("Rows,10\n2024\nsize,trees\n{}", rows("N,=\"V\"")),
        format!("Range: [0, 9]\nid,n,trees\n{}", rows("1N,N,V")),
        format!("n,1,by\n{}", rows("N,V,hand")),
        rows("n = N, a = V"),
        format!("{}\n{}", joined("V", ","), joined("N", ",")),
        format!("{}\n{}", joined("N", ","), joined("V", ",")),
        format!("Title\nnumber of trees;{}\nn;{}", joined("V", ";"), joined("N", ";")),
    ]);
}

#[test]
fn thousands_are_read_where_they_are_plain() {
    let grouped = |text: String, mark: &str| {
        text.replace("1430", &format!("1{mark}430")).replace("4862", &format!("4{mark}862"))
    };
    assert_catalan(&[
        grouped(rows("N,\"V\""), ","),
        grouped(rows("N;V"), "."),
        grouped(rows("N;V,0"), "."),
        grouped(rows("N\tV"), ","),
        grouped(rows("N;V"), "\u{a0}"),
        grouped(rows("N V"), ","),
        grouped(rows("V"), ","),
        grouped(rows("V"), " "),
        grouped(joined("V", ", "), ","),
    ]);
    assert_eq!(terms("1, 10, 100, 1,000"), "1 10 100 1000");
    assert_eq!(terms("1,100\n2,200\n3,300"), "100 200 300");
    assert_eq!(terms("8 64\n9 81\n10 100\n11 121\n12 144"), "64 81 100 121 144");
    assert_refused("0;1\n1;5\n2;1.125", "between thousands", "1.125");
    assert_refused(&grouped(format!("n,value\n{}", rows("N,V")), ","), "3 cells", "430");
    assert_refused(&grouped(rows("N,V"), ","), "3 cells", "430");
}

#[test]
fn lists_are_read_as_programs_print_them() {
    let list = joined("V", ", ");
    assert_catalan(&[
        format!("{list}, ..."),
        format!("{{{list},\u{2026}}}"),
        format!("a(n) = {list}."),
        format!("A000108 ,{},", joined("V", ",")),
        format!("Out[3]= {{{list}}}"),
        format!("L := [{}];", list.replace("1430", "14\\\n30")),
        format!("array([{}], dtype=object)", joined("V.", ",\n ")),
        format!("[{}]", joined("Fraction(V, 1)", ", ")),
        format!("[{}]", joined("'V'", ", ")),
        format!("[{}]", joined("(N, V)", ", ")),
        format!("{{{}}}", joined("{N, V}", ",\n")),
        format!("[{}]", joined("N,V", ";")),
        format!("{{{}}}", joined("N: V", ", ")),
        format!("{{\"coefficients\": [\n{}\n]}}", joined("{\"n\": N, \"value\": \"V\"}", ",\n")),
        joined("a(N) = V", ", "),
        rows("n=N: V"),
        format!("c({list})"),
        format!("{list}]"),
        format!("${list}, \\dots$"),
        format!("{list} (list; graph; refs)"),
        "%S A000108 1,1,2,5,14,42,\n%T A000108 132,429,1430,4862".into(),
        "[1] 1 1 2 5 14 42\n[7] 132 429 1430 4862".into(),
    ]);
}

#[test]
fn a_list_may_run_over_several_lines() {
    assert_catalan(&[
        "1,1,\n2,5,\n14,42,\n132,429,\n1430,4862".into(),
        "1,1,2,5\n14,42,132,429\n1430,4862".into(),
        "1 1 2 5 14 # five\n42; 132, 429 1430 4862".into(),
        "[1, 1, 2, 5, 14]\n[42, 132, 429, 1430, 4862]".into(),
        "1\n1,2\n5,14,42\n132,429,1430,4862".into(),
    ]);
    assert_eq!(terms("1,2,3,4,5\n6,7,8,9,10"), (1..=10).join(" "));
    let signed = "1 1 -1\n-2 5 6\n-30 -13 189\n-56 -1188 1266\n7194 -14377 -40183";
    assert_eq!(terms(signed), signed.replace('\n', " "));
    assert_refused(&rows("7,V,7"), "any of", "7");
    assert_eq!(terms("1; 1,1; 1,2,1; 1,3,3,1"), "1 1 1 1 2 1 1 3 3 1");
}

#[test]
fn indices_give_the_offset() {
    let found = sequence("k;x\n5;\u{2212}1/2\n4;0,25\n3;1E+03", None);
    assert_eq!((found.offset, found.terms.iter().join(" ")), (3, "1000 1/4 -1/2".into()));
    assert_eq!(sequence("100 1\n101 1\n102 1", None).offset, 100);
    assert_refused("101 1\n102 1\n103 1", "between 0 and 100", "101");
}

#[test]
fn a_spoilt_term_is_named_wherever_it_stands() {
    let spoilt = ["#N/A", "#DIV/0!", "#NV", "NaN", "n/a", "(5)", "5-", "1.23457E+15", "0.3333"];
    let patterns = ["N,V", "V;N", "N V", "V"];
    for (cell, pattern, at) in itertools::iproduct!(spoilt, patterns, [0, 3, 9]) {
        let mut lines = rows(pattern).lines().map(String::from).collect_vec();
        lines[at] = pattern.replace('N', &at.to_string()).replace('V', cell);
        assert_refused(&lines.join("\n"), &format!("line {}: ", at + 1), cell);
    }
}

#[test]
fn the_faults_of_a_table_are_named() {
    let table = format!("n,value\n{}", rows("N,V"));
    for table in [&table[..], &table["n,value\n".len()..]] {
        assert_refused(&table.replace("3,5\n", "3,\n"), "a term is missing", "");
        assert_refused(&table.replace("3,5\n", ""), "jump from 2 to 4", "4");
        assert_refused(&table.replace("3,5\n", "3,5\n3,5\n"), "the index 3 is on line", "3");
        assert_refused(&table.replace("0,1\n", "about 0,1\n"), "not an index", "about 0");
        assert_refused(&format!("{table}Total,6918"), "sums up", "Total");
        assert_refused(&format!("{table},6918"), "no index", "");
    }
    assert_refused(&format!("n,value\n{}", rows("N,")), "a term is missing", "");
    assert_refused(&format!("n\n{}", rows("N")), "no terms", "0");
    assert_refused(&format!("value\n\"\"\n{}", rows("V")), "a term is missing", "");
    assert_refused(&format!("value,by\n,hand\n{}", rows("V,hand")), "a term is missing", "");
    assert_refused(&format!("n value x\n{}10   7", rows("N V 7")), "2 cells", "7");
    assert_refused(&rows("N a^N"), "not an integer", "a^0");
    assert_refused("1, 2, ..., 9, 10", "leaves terms out", "...");
    assert_refused("1,2,,4,5,6", "a term is missing", "");
    assert_refused("#N/A, 1, 2, 3, 4", "spreadsheet", "#N/A");
    assert_refused("about 1\n1\n2\n5", "where a term may", "about");
    assert_refused("[1, 2, [3], 4]", "brackets", "1");
    assert_refused("0,1,\"a\"\n1,1,\"b\n2,2,c", "never closed", "b\n2,2,c");
}

#[test]
fn an_ambiguous_table_needs_its_column() {
    let (several, wrapped) = (format!("n,trees,other\n{}", rows("N,V,7")), rows("V,7"));
    assert_refused(&several, "column 2 (`trees`), column 3 (`other`)", "1");
    assert_refused(&wrapped, "column 1, column 2", "1");
    for (text, column) in
        [(&several, "trees"), (&several, "TREES"), (&several, "2"), (&wrapped, "1")]
    {
        assert!(read(text, None).unwrap_err().help.unwrap().contains("--column"));
        assert_eq!(sequence(text, Some(column)).terms.iter().join(" "), joined("V", " "));
    }
    for column in ["tree", "0", "4"] {
        assert!(read(&several, Some(column)).unwrap_err().help.unwrap().contains("`other`"));
    }
}

#[test]
fn exact_decimals_are_told_from_rounded_ones() {
    assert_eq!(terms("1, 1.1, 1.21, 1.331, 0.0009765625"), "1 11/10 121/100 1331/1000 1/1024");
    assert_refused("1, 0.5, 0.1667, 0.0417", "1/6 rounded", "0.1667");
    assert_refused("1.0, 1.4142135623730951", "rounded", "1.4142135623730951");
}

#[test]
fn notes_tell_what_was_chosen() {
    let notes = |text: &str| sequence(text, None).notes.join("\n");
    assert_eq!(notes("1, 1, 2,\n5, 14"), "");
    assert_eq!(
        notes(&format!("My counts\ntrees,by,n\n{}", rows("V,hand,N"))),
        "the terms are in column 1 (`trees`), and their indices in column 3 (`n`); \
         not used: column 2 (`by`)\nskipped: line 1 (`My counts`)"
    );
    assert!(notes(&format!("{}{}", rows("V"), CATALAN.iter().sum::<u32>())).contains("total"));
    assert_eq!(notes("1, 1, 2, 4, 8, 16, 32, 64"), "");
    assert!(notes("1\n2\n\n4").contains("after line 2"));
    assert!(notes("1\n2\n14544636039226900\n55534064877048200").contains("from line 3 on"));
    assert_eq!(notes("1\n2\n14544636039226909\n55534064877048198"), "");
}

#[test]
fn a_lost_term_is_neither_a_comment_nor_the_end_of_a_line() {
    for cell in ["#YOK", "#HI\u{c1}NYZIK", "#N/DISP", "Err:502"] {
        assert_refused(&format!("1\n1\n{cell}\n5\n14"), "spreadsheet's error", cell);
        assert_refused(&format!("{cell}\n1\n2\n5\n14"), "where a term may", cell);
    }
    assert_refused("1,1,2,5,###,42,132", "not an integer", "###");
    assert_refused("1,1,2,5,,\n42,132,429", "a term is missing", "");
    assert_eq!(terms("#####\n#TODO, later\n1,1,2,5, # four, so far\n14,#42,132"), "1 1 2 5 14");
    assert_eq!(terms("1,,\n1,2,\n5,14,42"), "1 1 2 5 14 42");
}

#[test]
fn a_mixed_number_does_not_lose_its_fraction() {
    let table = format!("n,value\n{}10,2 1/3", rows("N,V"));
    assert_refused(&table, "one term or two", "2 1/3");
    assert_refused(&table.replace(',', " "), "3 cells", "1/3");
    assert_refused("1, 1 1/2, 2, 2 1/2, 3, 4", "one term or two", "1 1/2");
    assert_eq!(terms("1 1/2 1/3 1/4 1/5"), "1 1/2 1/3 1/4 1/5");
}

#[test]
fn a_list_shows_its_thousands_by_one_term_or_by_all() {
    assert_eq!(terms("14, 42, 132, 429, 1,430"), "14 42 132 429 1430");
    assert_eq!(terms("14, 42, 132, 429, 1 430"), "14 42 132 429 1430");
    assert_eq!(terms("21, 34, 55, 89,144"), "21 34 55 89 144");
    assert_eq!(terms("1,111, 2,222, 3,333, 4,444, 5,555"), "1111 2222 3333 4444 5555");
    assert_eq!(terms("[(1,111), (2,222), (3,333), (4,444), (5,555)]"), "111 222 333 444 555");
}

#[test]
fn indices_are_found_in_labels_and_beside_the_numbers_of_rows() {
    let heads_and_rows = [
        ("", "a(1N),V"),
        ("", "n=1N\tV"),
        ("", "C_{1N} V"),
        (",size,trees\n", "N,1N,V"),
        ("id,size,value\n", "2N,1N,V"),
    ];
    for (head, pattern) in heads_and_rows {
        let text = format!("{head}{}", rows(pattern));
        assert_eq!((sequence(&text, None).offset, terms(&text)), (10, joined("V", " ")), "{text}");
    }
    assert_catalan(&[rows("B1N,V")]);
    assert_eq!(terms(&format!(",count\n{}", rows("N,1N"))), joined("1N", " "));
}

#[test]
fn indices_in_other_steps_are_not_mixed_with_the_terms() {
    for pattern in ["1N0,V,", "1N0;V;", "1N0\tV\t", "| 1N0 | V |"] {
        assert_refused(&rows(pattern), "column 1, column 2", "100");
    }
    assert_refused(&format!("{}200", rows("1N0,V")), "column 1, column 2", "100");
    let across = |indices: &str| format!("{indices}\n{}", joined("V", ","));
    assert_refused(&across(&joined("1N0", ",")), "row 1, row 2", "100");
    let found = sequence(&across(&joined("1N", ",")), None);
    assert_eq!((found.offset, found.terms.iter().join(" ")), (10, joined("V", " ")));
    assert_catalan(&[
        across(&format!("{},10", joined("N", ","))),
        format!(",{}\ntrees,{}", joined("N", ","), joined("V", ",")),
    ]);
    assert_eq!(terms("0 1 2 3 4\n5 10 20 40 80"), "5 10 20 40 80");
    assert_refused("1\n1,5\n2\n2,5\n3\n3,5", "2 cells", "5");
    assert!(sequence(&joined("N V", " "), None).notes.join("").contains("every other term"));
}

#[test]
fn a_wrapped_list_may_rise_in_even_steps() {
    let steps = (0..8).map(|n| [n; 5].iter().join(" ")).join("\n");
    let digit_sums = (0..6).map(|tens| (tens..tens + 10).join(" ")).join("\n");
    for text in ["1 2 3 4 5\n7 9 12 15 19", "2 4 6 8 10\n12 14 16 18 20", &steps, &digit_sums] {
        assert_eq!(terms(text), text.replace('\n', " "));
    }
}

#[test]
fn no_cut_or_splice_of_a_text_panics() {
    let text = "\u{feff}sep=;\n\"a\"\"\u{e9}\";#N/A\r\n0;1,5\\\n|[(1, Fraction(2, 3)), {\"n\": 4}] \u{2026}\nn 5,6 a(7)=8 # x";
    let cuts = text.char_indices().map(|(at, _)| at).collect_vec();
    for [&from, &to] in cuts.iter().array_combinations() {
        for own in [text[from..to].to_string(), format!("{}{}", &text[..from], &text[to..])] {
            let span = read(&own, None).err().and_then(|error| error.span);
            assert!(span.is_none_or(|span| span.start <= span.end && span.end <= own.len()));
        }
    }
}
