//! The frame as a user meets it: menus, keys, the search, the browser, the panes and the start
//! page.

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::app::testing::{button, keys, press, settle, wait_for, whole, write_sample};

#[test]
fn a_command_is_reached_by_its_menu_by_its_keys_and_by_the_search() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = whole(None, &[&write_sample(folder.path(), "l-bracket.dxf", "part.dxf")]);
    wait_for(&mut window, "One solid fits");
    press(&mut window, "File");
    press(&mut window, "Reload");
    wait_for(&mut window, "Read part.dxf again.");

    settle(&mut window);
    window.key_press_modifiers(Modifiers::COMMAND, Key::E);
    wait_for(&mut window, "Export the solid");
    press(&mut window, "Cancel");

    window.key_press_modifiers(Modifiers::COMMAND, Key::K);
    window.run_steps(3);
    window.event(Event::Text("stl mesh".into()));
    window.run_steps(2);
    keys(&mut window, &[Key::Enter]);
    wait_for(&mut window, "Export the solid");
}

#[test]
fn f1_lists_the_keys_of_the_page_and_no_two_commands_share_any() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = whole(None, &[&write_sample(folder.path(), "wedges.dxf", "part.dxf")]);
    wait_for(&mut window, "5 solids fit");
    keys(&mut window, &[Key::F1]);
    ["Keys on this page", "Ctrl+E", "Right drag"].iter().for_each(|it| wait_for(&mut window, it));
    keys(&mut window, &[Key::F1]);
    window.run_steps(3);
    assert!(window.query_by_label("Keys on this page").is_none());

    for page in [Key::Num1, Key::Num2, Key::Num3, Key::Num4] {
        window.key_press_modifiers(Modifiers::ALT, page);
        window.run_steps(3);
        let commands = crate::app::command::begin_frame(&window.ctx).commands;
        for (place, command) in commands.iter().enumerate().filter(|(_, it)| it.keys.is_some()) {
            let rival = commands[..place].iter().find(|other| other.keys == command.keys);
            assert_eq!(rival.map(|rival| rival.name), None, "has the keys of {}", command.name);
        }
    }
}

#[test]
fn tab_runs_through_the_bars_from_left_to_right() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = whole(None, &[&write_sample(folder.path(), "l-bracket.dxf", "part.dxf")]);
    wait_for(&mut window, "One solid fits");
    settle(&mut window);
    let mut stops: Vec<egui::Pos2> = Vec::new();
    while !window.get_by_label("Export solid…").is_focused() {
        assert!(stops.len() < 40, "Tab never comes to Export");
        keys(&mut window, &[Key::Tab]);
        window.step();
        let focused = window.ctx.memory(|memory| memory.focused());
        stops
            .extend(focused.and_then(|id| window.ctx.read_response(id)).map(|it| it.rect.center()));
    }
    let goes_on = |pair: &[egui::Pos2]| pair[1].x > pair[0].x || pair[1].y > pair[0].y + 20.0;
    assert!(stops.len() > 15 && stops.windows(2).all(goes_on), "{stops:?}");
}

#[test]
fn a_file_is_found_in_the_browser_and_comes_back_on_the_start_page() {
    let (folder, state) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    write_sample(&folder.path().join("brackets"), "l-bracket.dxf", "angle.dxf");
    std::fs::write(folder.path().join("brackets/notes.doc"), "").unwrap();
    let mut first =
        whole(Some(state.path()), &[&write_sample(folder.path(), "wedges.dxf", "a.dxf")]);
    wait_for(&mut first, "5 solids fit");
    for label in ["Open…", "brackets", "angle.dxf"] {
        press(&mut first, label);
    }
    assert!(first.query_by_label("notes.doc").is_none());
    press(&mut first, "Open");
    wait_for(&mut first, "One solid fits");
    assert_eq!(first.state().title, "angle.dxf - Trivue");
    drop(first);

    let mut second = whole(Some(state.path()), &[]);
    second.get_by_label("a.dxf").click_accesskit();
    wait_for(&mut second, "5 solids fit");
}

#[test]
fn the_start_page_leads_to_each_workspace() {
    for (card, page) in [
        ("New drawing", 0),
        ("New sketch", 1),
        ("Compare programs", 2),
        ("Lessons and exercises", 3),
    ] {
        let mut window = whole(None, &[]);
        window.get_by_label(card).click_accesskit();
        window.run_steps(4);
        assert_eq!(window.state().shown, Some(page), "{card}");
    }
}

#[test]
fn a_pane_is_resized_maximised_and_restored() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = whole(None, &[&write_sample(folder.path(), "l-bracket.dxf", "part.dxf")]);
    wait_for(&mut window, "One solid fits");
    settle(&mut window);
    let sheet = |window: &egui_kittest::Harness<_>| {
        window.get_by_role_and_label(Role::Canvas, "Paper").rect()
    };
    let gap = sheet(&window).right_center() + egui::vec2(8.0, 0.0);
    button(&mut window, gap, true);
    button(&mut window, gap + egui::vec2(100.0, 0.0), false);
    window.run_steps(2);
    let resized = sheet(&window);
    assert!((resized.right() - gap.x - 92.0).abs() < 3.0, "{resized:?} from {gap:?}");

    press(&mut window, "Maximise Sheet");
    assert!(sheet(&window).width() > 1240.0 && window.query_by_label("Reading").is_none());
    press(&mut window, "Restore Sheet");
    assert_eq!(sheet(&window), resized);
}

#[test]
fn a_long_message_is_shown_whole() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("a folder with a long name/".repeat(9)).join("part.dxf");
    let mut window = whole(None, &[&missing]);
    wait_for(&mut window, "cannot be read");
    window.run_steps(3);
    let message = window.get_by_label_contains("cannot be read");
    assert!(
        window.ctx.content_rect().contains_rect(message.rect()) && message.rect().height() > 30.0
    );
    assert!(!message.accesskit_node().is_hidden());

    let sentence = "The views of this sheet do not agree on its width. ".repeat(4);
    let mut bar = egui_kittest::Harness::builder().with_size([600.0, 200.0]).build_ui(|ui| {
        crate::app::widgets::row(ui, |ui| {
            crate::app::widgets::headline(ui, &sentence, egui::Color32::BLACK);
        });
    });
    bar.step();
    let headline = bar.get_by_label_contains("do not agree").rect();
    assert!(headline.right() <= 600.0 && headline.height() > 25.0, "{headline:?}");
}

#[test]
fn what_is_typed_straight_after_a_shortcut_reaches_its_dialog() {
    let folder = tempfile::tempdir().unwrap();
    let file = write_sample(folder.path(), "l-bracket.dxf", "part.dxf");
    let mut window = whole(None, &[]);
    let key = |key, modifiers| {
        [true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        })
    };
    // All in one frame, as on a busy machine.
    let events = &mut window.input_mut().events;
    events.extend(key(Key::K, Modifiers::COMMAND));
    for text in ["open".into(), file.display().to_string()] {
        events.push(Event::Text(text));
        events.extend(key(Key::Enter, Modifiers::NONE));
    }
    for _ in 0..16 {
        let (context, mut input) = (window.ctx.clone(), std::mem::take(window.input_mut()));
        eframe::App::raw_input_hook(window.state_mut(), &context, &mut input);
        *window.input_mut() = input;
        window.step();
    }
    settle(&mut window);
    assert_eq!(window.state().title, "part.dxf - Trivue");
}
