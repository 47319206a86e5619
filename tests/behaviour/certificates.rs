//! The verifier accepts what the prices prove, and nothing else.

use crate::common::{EXAMPLE, read_instance};
use crate::oracle::for_cases;
use crewplan::{Certificate, CertificateError, Instance, LateGoals, Options, Rules, solve, verify};
use fastrand::Rng;
use serde_json::{Value, json};

/// Made by release 0.1.0, with twins, links and line-ups. Every later release must still verify it.
const STORED: &str = include_str!("../data/stored/certificate-v1.json");
const STORED_BOUND: u64 = 1381250;

fn stored_instance() -> Instance {
    read_instance("tests/data/stored/instance.txt")
}

fn verify_changed(change: impl FnOnce(&mut Value)) -> Result<u64, CertificateError> {
    let mut file = serde_json::from_str(STORED).unwrap();
    change(&mut file);
    verify(&stored_instance(), Rules::default(), &Certificate::parse(file.to_string())?)
}

#[track_caller]
fn assert_damaged(cause: &str, change: impl FnOnce(&mut Value)) {
    let result = verify_changed(change);
    assert!(matches!(&result, Err(CertificateError::Damaged(found)) if found.contains(cause)), "{result:?}");
}

#[test]
fn a_stored_version_1_certificate_still_verifies() {
    assert_eq!(verify_changed(|_| ()), Ok(STORED_BOUND));
}

#[test]
fn it_does_not_depend_on_how_the_instance_was_saved() {
    let resaved = Instance::parse(stored_instance().to_string().to_lowercase().replace('\n', "\r\n")).unwrap();
    assert_eq!(verify(&resaved, Rules::default(), &Certificate::parse(STORED).unwrap()), Ok(STORED_BOUND));
}

#[test]
fn another_instance_or_other_rules_are_refused() {
    let certificate = Certificate::parse(STORED).unwrap();
    let mut rules = Rules::default();
    assert_eq!(verify(&Instance::parse(EXAMPLE).unwrap(), rules, &certificate), Err(CertificateError::OtherInstance));
    rules.late_goals = LateGoals::Base;
    assert_eq!(verify(&stored_instance(), rules, &certificate), Err(CertificateError::OtherRules(Rules::default())));
}

#[test]
fn a_claim_beyond_the_prices_is_refused() {
    let result = verify_changed(|file| file["bound"] = json!(STORED_BOUND - 1));
    assert!(matches!(result, Err(CertificateError::Overclaims { proved, .. }) if proved == STORED_BOUND.into()));
    for field in ["prices", "lineups"] {
        assert!(matches!(verify_changed(|file| file[field] = json!({})), Err(CertificateError::Overclaims { .. })));
    }
}

#[test]
fn damage_is_refused_with_its_cause() {
    assert!(
        matches!(Certificate::parse(&STORED[..200]), Err(CertificateError::Damaged(cause)) if cause.contains("EOF"))
    );
    assert_eq!(verify_changed(|file| file["version"] = json!(2)), Err(CertificateError::UnknownVersion(2)));
    assert_damaged("format", |file| file["format"] = json!("other"));
    assert_damaged("expected u64", |file| file["prices"]["TEST"] = json!([-1]));
    assert_damaged("out of range", |file| file["prices"]["TEST"] = json!([u64::MAX]));
    assert_damaged("out of range", |file| file["scale"] = json!(0));
    assert_damaged("more days", |file| file["prices"]["TEST"] = json!(vec![1; 1000]));
    assert_damaged("unknown task", |file| file["twins"] = json!([[0, 9999]]));
    assert_damaged("cannot be merged", |file| file["twins"] = json!([[0, 1]]));
    assert_damaged("does not depend", |file| file["kept"] = json!([[1, 0]]));
    assert_damaged("no forest", |file| file["kept"] = json!([file["kept"][0], file["kept"][0]]));
    assert_damaged("does not fit", |file| file["lineups"]["TEST"]["first_day"] = json!(30));
}

/// Whatever a file says, a bound that the verifier accepts is a true one.
#[test]
fn no_forged_certificate_proves_less_than_the_optimum() {
    let mut accepted = 0;
    for_cases(600, |seed, instance, rules, optimum| {
        let mut options = Options::default();
        (options.rules, options.certificate) = (rules, true);
        let outcome = solve(instance, &options).unwrap();
        let certificate = outcome.certificate.unwrap();
        assert_eq!(verify(instance, rules, &certificate), Ok(outcome.certified_bound), "seed {seed}");

        let rng = &mut Rng::with_seed(seed);
        for _ in 0..30 {
            let mut file: Value = serde_json::from_str(&certificate.to_json()).unwrap();
            file["bound"] = json!(u64::MAX);
            let (one, other) = (100 - 7 * rng.u64(..7), 100 - 7 * rng.u64(..7));
            let prices: Vec<u64> =
                (0..rng.u8(..12)).map(|_| rng.u64(..2 * file["scale"].as_u64().unwrap() + 1)).collect();
            let (skill, first_day) = (format!("S{}", rng.u8(..3)), rng.u8(..4));
            match rng.u8(..5) {
                0 => file["twins"].as_array_mut().unwrap().push(json!([one, other])),
                1 => file["kept"].as_array_mut().unwrap().push(json!([one, other])),
                2 => {
                    file["links"] = json!([{ "before": one, "after": other, "first_day": first_day, "prices": prices }])
                }
                3 => file["lineups"][skill] = json!({ "first_day": first_day, "prices": prices }),
                _ => file["prices"][skill] = json!(prices),
            }
            if let Ok(bound) = verify(instance, rules, &Certificate::parse(file.to_string()).unwrap()) {
                assert!(bound >= optimum, "seed {seed}: {file}");
                accepted += 1;
            }
        }
    });
    assert!(accepted > 2000);
}
