//! People are never merged or split by a guess, and a gradebook gets only what is known.

use super::*;
use crate::course::spreadsheet::{is_fragile_number, unguard};
use crate::report::worksheet::Worksheet;
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_folder_is_one_student_and_lookalikes_are_named(names in prop::collection::btree_set("[sS]tudent[-_]0?[12]( | \\(1\\)|)", 2..5)) {
        let class = names.iter().map(|name| (format!("{name}/ex1.re"), REFERENCES[0].to_owned())).collect();
        let course = Course::new("", &class);
        // Some file systems merge names that differ in case, which is not ours to undo.
        prop_assume!(fs::read_dir(course.0.path().join("class")).unwrap().count() == names.len());
        let results = course.grade();
        prop_assert_eq!(results.students.len(), names.len());
        let twos = names.iter().filter(|name| name.contains('2')).count();
        let groups = [twos, names.len() - twos].into_iter().filter(|&count| count > 1).count();
        prop_assert_eq!(results.warnings.len(), groups);
    }

    #[test]
    fn each_member_gets_their_own_team_s_grade_and_full_marks_are_the_maximum(
        teams in prop::collection::btree_set("Lab [12]{1,2}[-. ][12]{1,2}", 2..5),
        points in 0.01..9.0f64,
        maximum in "[1-9]\\.[0-9]{2,3}",
    ) {
        let (mut class, mut sheet) = (Files::new(), "Kennung,Name,Status,Gruppe,Bewertung,Bestwertung\n".to_owned());
        for (team, number) in teams.iter().zip(1..) {
            for (exercise, reference) in (1..).zip(REFERENCES) {
                let answer = if number % 2 == 0 { WRONG[0] } else { reference };
                class.insert(format!("{team}_{number}_assignsubmission_file/ex{exercise}.re"), answer.to_owned());
            }
            sheet += &format!("Teilnehmer/in{},student-0{number},Abgegeben,{team},,{maximum}\n", number + 1);
        }
        let course = Course::new(&format!("points = {points}"), &class);
        course.write("sheet.csv", &sheet);
        let filled = Worksheet::read(&course.0.path().join("sheet.csv"), None, "").unwrap().fill(&course.grade());
        for (record, number) in filled.records[1..].iter().zip(1..) {
            let wanted = if number % 2 == 0 { 0.0 } else { maximum.parse().unwrap() };
            prop_assert_eq!(record[4].parse::<f64>(), Ok(wanted));
        }
    }

    #[test]
    fn an_id_that_is_written_bare_is_the_number_that_it_spells(id in "[0-9]{1,3}([.e-][0-9]{1,2})?") {
        if is_fragile_number(&id, '.') {
            let guarded = format!("«{id}»");
            prop_assert_eq!(unguard(&guarded), &id);
        } else {
            prop_assert_eq!(id.parse::<f64>().unwrap().to_string(), id);
        }
    }
}
