//! Columns get their roles from their names' words and their values.

use label_data::{Dataset, PointSet, Reading, Source, Store};
use label_env::{Kind, Space};
use std::collections::HashSet;

fn case(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn open(content: &str, reading: &Reading) -> Result<Source, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    let source = Source::open(file.path().to_str().unwrap(), &Store::from_environment(), reading, &|_| ());
    source.map_err(|error| error.to_string())
}

fn told(columns: &str) -> Reading {
    let columns = Vec::from_iter((!columns.is_empty()).then(|| columns.into()));
    Reading { columns, ..Reading::default() }
}

fn on_screen(columns: &str) -> Reading {
    Reading { size: [640, 480], fps: 30.0, ..told(columns) }
}

fn moving(content: &str, reading: &Reading) -> Dataset {
    match open(content, reading).unwrap() {
        Source::Moving(dataset) => *dataset,
        Source::Still(_) => panic!("read as points: {content}"),
    }
}

fn still(content: &str, columns: &str) -> PointSet {
    match open(content, &told(columns)).unwrap() {
        Source::Still(mut sets) => sets.remove(0),
        Source::Moving(_) => panic!("read as moving: {content}"),
    }
}

fn refusal(content: &str, reading: &Reading) -> String {
    open(content, reading).expect_err(content)
}

fn texts(set: &PointSet) -> Vec<&str> {
    set.identities.iter().map(|identity| identity.text.as_str()).collect()
}

/// The value of `--column` in the line of guesses.
fn guesses(warnings: &[String]) -> &str {
    let line = warnings.iter().find_map(|line| line.strip_prefix("columns are guessed as --column "));
    line.map_or("", |line| line.split(';').next().unwrap())
}

fn with_header(header: &str, content: &str) -> String {
    format!("{header}\n{}", content.split_once('\n').unwrap().1)
}

/// The boxes of `plain.csv`, each spelled anew from its left, top, width and height.
fn boxes(header: &str, spell: impl Fn([f64; 4]) -> [f64; 4]) -> String {
    let mut content = format!("{header}\n");
    for line in case("tracks/plain.csv").lines().skip(1) {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let [a, b, c, d] = spell([cells[2], cells[3], cells[4], cells[5]]);
        content += &format!("{},{},{a},{b},{c},{d}\n", cells[0], cells[1]);
    }
    content
}

fn assert_plain(content: &str, columns: &str) -> Dataset {
    let plain = moving(&case("tracks/plain.csv"), &on_screen(""));
    let first = &plain.scenes[0].tracks[0];
    assert_eq!((first.positions[0].to_array(), first.sizes[0].to_array()), ([94.0, 210.0], [60.0, 80.0]));
    assert_eq!(plain.warnings, [""; 0]);
    let dataset = moving(content, &on_screen(columns));
    assert_eq!(dataset.scenes, plain.scenes, "{content}");
    dataset
}

#[test]
fn boxes_by_their_centres_are_never_taken_for_corners() {
    let centres = case("tracks/centres.csv");
    assert_plain(&centres, "");
    assert_plain(&centres, "x=x_center,y=y_center");
    for names in ["cx,cy,w,h", "xc,yc,w,h", "Centre X,Centre Y,Width,Height", "bbox_cx,bbox_cy,bbox_w,bbox_h"]
    {
        let content = with_header(&format!("frame,id,{names}"), &centres);
        assert_plain(&content, "");
        assert_eq!(open(&content, &told("")).unwrap().kind(), Kind::Tracks);
    }
    let unclear = with_header("frame,id,x,y,w,h", &centres);
    assert_plain(&unclear, "centre_x=x,centre_y=y");
    assert!(moving(&unclear, &on_screen("")).warnings[0].contains("--column centre_x=x,centre_y=y"));
}

#[test]
fn corners_go_by_many_names() {
    let corners =
        |names: &str| boxes(&format!("frame_num,obj_id,{names}"), |[x, y, w, h]| [x, y, x + w, y + h]);
    for names in
        ["bbox_x1,bbox_y1,bbox_x2,bbox_y2", "left,top,right,bottom", "x0,y0,x1,y1", "xtl,ytl,xbr,ybr"]
    {
        assert_plain(&corners(names), "");
    }
    assert_plain(&corners("a,b,c,d"), "x=a,y=b,right=c,bottom=d");
    assert_plain(&corners("a,b,c,d"), "left=a,top=b,right=c,bottom=d");
}

#[test]
fn a_box_with_half_a_size_is_not_taken_for_a_point() {
    let content = boxes("frame,id,left,top,width,tall", |sides| sides);
    let said = refusal(&content, &on_screen(""));
    assert!(said.contains("--column height=NAME") && said.ends_with("(read as a table of boxes)"), "{said}");
    assert_plain(&content, "height=tall");

    let unclear = with_header("frame,id,x,y,width,tall", &content);
    let warnings = moving(&unclear, &on_screen("")).warnings;
    assert!(warnings.iter().any(|warning| warning.contains("these are points")), "{warnings:?}");
}

#[test]
fn shares_of_the_frame_need_its_size() {
    let shares =
        |[x, y, w, h]: [f64; 4]| [(x + w / 2.0) / 640.0, (y + h / 2.0) / 480.0, w / 640.0, h / 480.0];
    let content = boxes("frame,id,cx,cy,w,h", shares);
    let track = &moving(&content, &on_screen("")).scenes[0].tracks[0];
    assert!(track.positions[0].distance([94.0, 210.0].into()) < 1e-3);
    assert!(track.sizes[0].distance([60.0, 80.0].into()) < 1e-3);
    assert!(refusal(&content, &told("")).contains("--size"));
}

#[test]
fn a_sinks_frame_is_the_column_that_advances() {
    let sink = case("tracks/sink-with-speed.csv");
    assert_eq!(guesses(&assert_plain(&sink, "").warnings), "frame=frame_count");
    let odd = sink.replace("frame_count", "n");
    assert_eq!(guesses(&assert_plain(&odd, "").warnings), "frame=n");
    let two = "x_min,y_min,x_max,y_max,tracker_id,a,b\n0,0,9,9,1,1,40\n1,0,9,9,1,2,80\n";
    assert!(refusal(two, &on_screen("")).contains("--column frame=a or --column frame=b"));
}

#[test]
fn a_text_may_change_and_a_bad_box_is_skipped() {
    let dataset = assert_plain(&case("tracks/changing-text.csv"), "");
    assert_eq!(dataset.texts().collect::<HashSet<_>>().len(), 18);
    let dataset = assert_plain(&(case("tracks/plain.csv") + "6,4,1,1,-5,5\n"), "");
    assert!(dataset.warnings[0].contains("line 20"));
}

#[test]
fn a_name_is_found_by_its_words_or_its_values() {
    let towns = case("points/name-en.csv");
    for name in ["name_en", "name:en", "NAMEASCII", "TownName", "station"] {
        let set = still(&towns.replace("name_en", name), "");
        assert_eq!(texts(&set), ["Oslo", "Bergen", "Trondheim"], "{name}");
        assert!(guesses(&set.warnings).starts_with("text="));
    }
    assert_eq!(texts(&still(&case("points/label-flag.csv"), "")), ["alpha", "beta", "gamma", "delta"]);
    assert_eq!(texts(&still(&case("points/label-flag.csv"), "text=label"))[..2], ["0", "1"]);
}

#[test]
fn degrees_make_a_map_and_a_grid_keeps_its_shape() {
    for names in ["latitude_deg,longitude_deg", "decimalLatitude,decimalLongitude", "stop_lat,stop_lon"] {
        let set = still(&with_header(&format!("ident,name,{names}"), &case("points/degrees.csv")), "");
        assert_eq!(
            (&set.chart.basemap.space, set.coordinates[0].to_array()),
            (&Space::Globe, [10.75, 59.91])
        );
    }
    for names in ["easting,northing", "UTM Easting (m),UTM Northing (m)", "X_COORD,Y_COORD", "east,north"] {
        let set = still(&with_header(&format!("name,{names}"), &case("points/grid-metres.csv")), "");
        let [origin, east, north] = [0, 1, 2].map(|point| set.chart.points[point].anchor);
        assert!((origin.distance(east) - origin.distance(north)).abs() < 0.01, "{names}");
    }
}

#[test]
fn a_grid_keeps_its_shape_when_the_guess_is_given_back() {
    let grid = with_header("name,X_COORD,Y_COORD", &case("points/grid-metres.csv"));
    assert_eq!(still(&grid, "x=X_COORD,y=Y_COORD").chart, still(&grid, "").chart);
}

#[test]
fn years_may_be_the_names_of_columns() {
    let set = still("country,1990,2020\nA,3,70\nB,2,80\n", "");
    assert_eq!((texts(&set), set.coordinates[0].to_array()), (vec!["A", "B"], [3.0, 70.0]));
}

#[test]
fn a_scatter_is_asked_for_its_axes_and_never_for_a_time() {
    let cars = case("points/row-names.csv");
    let said = refusal(&cars, &told(""));
    assert!(
        said.contains("`weight`, `range`, `doors`") && said.contains("--column x=weight,y=range"),
        "{said}"
    );
    let set = still(&cars, "x=weight,y=range");
    assert_eq!((texts(&set)[1], set.coordinates[1].to_array()), ("Estate", [1.5, 820.0]));
    assert_eq!(set.columns(), "x: `weight`; y: `range`; text: column 1; unused: `doors`");

    let flowers = "length,girth,mass,species\n5,3,1,a\n4,2,1,a\n6,3,2,b\n5,4,1,b\n";
    let runners = "name,age,time,pulse\nAda,31,182,150\nBo,45,201,140\nCy,28,175,160\n";
    for scatter in [&cars, flowers, runners] {
        assert!(!refusal(scatter, &told("")).contains("time="), "{scatter}");
    }
    assert_eq!(still(flowers, "x=length,y=girth,text=species").warnings, [""; 0]);
    assert_eq!(texts(&still(runners, "x=age,y=pulse")), ["Ada", "Bo", "Cy"]);
    assert_eq!(
        guesses(&still("country,gdp,life\nA,1,70\nB,2,80\n", "").warnings),
        "x=gdp,y=life,text=country"
    );
}

fn walkers(header: &str, spell: impl Fn(usize, usize) -> String) -> String {
    let rows = (0..12).map(|row| spell(row / 2, row % 2) + "\n");
    format!("{header}\n{}", rows.collect::<String>())
}

#[test]
fn the_guesses_can_be_given_back_as_a_flag() {
    let content = walkers("id,Vehicle_ID,elapsed,Local_X,Local_Y,length,width", |step, who| {
        format!("{},{who},{step},{step},{who},4.6,1.8", 2 * step + who)
    });
    let guessed = moving(&content, &told(""));
    let flag = guesses(&guessed.warnings);
    assert_eq!(flag, "time=elapsed,id=Vehicle_ID,x=Local_X,y=Local_Y");
    assert!(
        guessed.warnings[0].ends_with("not taken for a label's width, unless you give --column width=width")
    );
    let confirmed = moving(&content, &told(flag));
    assert_eq!((guessed.identities.len(), guesses(&confirmed.warnings)), (2, ""));
    assert_eq!((&confirmed.scenes, confirmed.columns()), (&guessed.scenes, guessed.columns()));
}

#[test]
fn an_axis_with_other_words_needs_its_partner() {
    let spell = |step, who| format!("{step},{who},{step},{who},0.5,0.5");
    let filtered = moving(&walkers("time,id,x_est,y_est,x_vel,y_vel", spell), &told(""));
    assert_eq!(guesses(&filtered.warnings), "x=x_est,y=y_est");
    assert!(refusal(&walkers("time,id,x_est,y_raw,a,b", spell), &told("")).contains("--column x="));
}

#[test]
fn an_aircrafts_track_is_its_course() {
    let aircraft = walkers("time,track,hex,lon,lat,speed", |step, who| {
        format!("{step},{},a{who}f,{},{who},200", 90 + step / 3, step as f64 / 1000.0)
    });
    assert_eq!(guesses(&moving(&aircraft, &told("")).warnings), "id=hex");
}

#[test]
fn a_telling_word_alone_gives_no_role() {
    let cars = walkers("trackId,frame,xCenter,yCenter,width,length,lonVelocity,latVelocity", |step, who| {
        format!("{who},{step},{step},{who},1.8,4.5,1.5,0.1")
    });
    let cars = moving(&cars, &told(""));
    assert_eq!((cars.kind(), guesses(&cars.warnings)), (Kind::World, "x=xCenter,y=yCenter"));

    let detections = walkers("frame,xmin,ymin,xmax,ymax,model_id,name", |step, who| {
        format!("{step},{},5,{},50,3,person", who * 100, who * 100 + 30)
    });
    assert_eq!(moving(&detections, &on_screen("")).identities.len(), 2);

    let birds = walkers("time,id,x,y,study_name", |step, who| format!("{step},{who},{step},{who},Storks"));
    assert_eq!(moving(&birds, &told("")).identities[1].shown(), "1");

    let towns = walkers("id,name,state_id,opening_date,lat,lon", |step, who| {
        format!("{step}{who},town {step}{who},{who},2020-01-01,{step},{who}")
    });
    assert_eq!(still(&towns, "").warnings, [""; 0]);
}

#[test]
fn two_plausible_readings_are_refused_with_the_flags_of_each() {
    let two_places =
        walkers("time,id,local_x,local_y,global_x,global_y", |step, who| format!("{step},{who},1,2,3,4"));
    assert!(refusal(&two_places, &told("")).contains("--column x=local_x or --column x=global_x"));

    let events = walkers("time,id,x,y", |step, who| format!("{step},e{step}{who},1,2"));
    let said = refusal(&events, &told(""));
    assert!(said.contains("--kind points") && said.contains("--column id=NAME"), "{said}");

    let no_clock = walkers("k,id,x,y", |step, who| format!("{step},{who},{step},2"));
    let said = refusal(&no_clock, &told(""));
    assert!(said.contains("--kind points") && said.contains("`k` may: --column time=NAME"), "{said}");
    let headerless = no_clock.split_once('\n').unwrap().1;
    assert!(refusal(headerless, &told("id=2,x=3,y=4")).contains("--column frame=NAME"));
    assert_eq!(moving(&no_clock, &told("time=k,id=id")).identities.len(), 2);
}

#[test]
fn tables_of_every_small_shape_are_read_or_refused_without_a_panic() {
    let names = ["", "id", "x", "y", "time", "name", "lon_deg", "tracker_id", "play", "x0"];
    for (first, second) in names.iter().flat_map(|first| names.map(|second| (first, second))) {
        for rows in ["", "1,1,1\n1,1,1\n", "a,2\nb,NA,3\n"] {
            for columns in ["", "x=3,id=1"] {
                let read = open(&format!("{first},{second},y\n{rows}"), &told(columns));
                let has_points = |sets: &[PointSet]| sets.iter().any(|set| !set.chart.points.is_empty());
                let is_empty = matches!(&read, Ok(Source::Still(sets)) if !has_points(sets));
                assert!(!rows.is_empty() || read.is_err() || is_empty);
            }
        }
    }
}
