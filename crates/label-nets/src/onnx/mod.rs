//! A policy's actor as an ONNX graph. Burn's exporter has no dynamic batch, so we write the nodes.
//! Opset 13 and IR 7, with float masks and no control flow, is what game engines' runtimes take.

mod graph;
mod proto;

use crate::layers::ABSENT;
use graph::per_label;
use label_env::{Brake, Kind, MOVE_FEATURES, MOVES, RowShape};
use label_place::Policy;
use prost::Message;
use proto::{Entry, Graph};

/// The bytes of an ONNX file that maps `own`, `mask` and `neighbours` to a clipped `action`, for any
/// number of labels. That of a guided policy also takes `prior` and `moves`, and gives `logits` instead.
/// `docs/policy.md` describes the inputs.
pub fn to_onnx(policy: &Policy) -> Vec<u8> {
    let entry = |key: &str, value| Entry { key: key.into(), value };
    let mut model = proto::Model {
        ir_version: 7,
        producer_name: "label-cli".into(),
        producer_version: env!("CARGO_PKG_VERSION").into(),
        doc_string: "A label placement policy. See docs/policy.md of the project that wrote it.".into(),
        graph: Some(graph(policy)),
        opset_import: vec![proto::OperatorSet { domain: Some(String::new()), version: 13 }],
        metadata_props: vec![
            // Version 2 has other inputs and outputs. A brake changes neither.
            entry("version", if policy.is_guided() { "2" } else { "1" }.into()),
            entry("kind", policy.kind().to_string()),
            entry("observation", serde_json::to_string(policy.observation()).unwrap_or_default()),
            entry("control", serde_json::to_string(policy.control()).unwrap_or_default()),
        ],
    };
    if let Some(search) = policy.search() {
        model.metadata_props.push(entry("search", serde_json::to_string(search).unwrap_or_default()));
    }
    model.encode_to_vec()
}

fn graph(policy: &Policy) -> Graph {
    let RowShape { own, tokens, token } = policy.row_shape();
    let input = vec![
        per_label("own", &[own], "what each label knows of itself"),
        per_label("mask", &[tokens], "1 for a neighbour that is there, 0 for padding"),
        per_label(
            "neighbours",
            &[tokens, token],
            "one token for each neighbour, in any order; zeros for padding",
        ),
    ];
    let mut graph = Graph { name: "label-policy".into(), input, ..Graph::default() };
    for (name, shape, values) in policy.tensors() {
        graph.floats(name, &shape, values);
    }
    add_constants(&mut graph, tokens as i64);
    let layers =
        policy.architecture().layers(policy.row_shape(), policy.is_guided(), |weight| weight.name.into());
    let state = layers.encode(&mut graph, &"own".into(), &"mask".into(), &"neighbours".into());
    let output = layers.actor(&mut graph, &state, Some(&"moves".into()));
    if policy.is_guided() {
        add_logits(&mut graph, &output);
    } else {
        add_action(&mut graph, &output, policy);
    }
    graph.drop_unused();
    graph
}

fn meaning_of_action(kind: Kind) -> &'static str {
    match kind {
        Kind::World => "acceleration to the viewer's right and away from the viewer, from -1 to 1",
        Kind::Tracks => "acceleration to the right and down, from -1 to 1",
        Kind::Points => "a push along the anchor's outline, from -1 to 1",
    }
}

fn add_constants(graph: &mut Graph, tokens: i64) {
    for (name, value) in [("one", 1.0), ("minus_one", -1.0), ("absent", ABSENT)] {
        graph.floats(name, &[], &[value]);
    }
    for (name, value) in [("index_0", 0), ("index_1", 1), ("index_2", 2), ("token_count", tokens)] {
        graph.integers(name, &[value]);
    }
    graph.integers("one_more_column", &[0, 0, 0, 1]);
}

fn add_action(graph: &mut Graph, output: &str, policy: &Policy) {
    graph.output.push(per_label("action", &[2], meaning_of_action(policy.kind())));
    let mean = graph.node("Slice", &[output, "index_0", "index_2", "index_1"]);
    let action = if let Some(brake) = policy.brake() { add_brake(graph, &mean, brake) } else { mean };
    graph.push("Clip", &[&action, "minus_one", "one"], "action".into(), Vec::new());
}

/// [`Brake::apply`], with floats for its conditions. Returns the name of the result.
fn add_brake(graph: &mut Graph, action: &str, Brake { dead_zone }: Brake) -> String {
    let gain = Brake::GAIN * (1.0 - dead_zone);
    for (name, value) in
        [("zero", 0.0), ("steep", 1e9), ("dead_zone", dead_zone), ("slowest", Brake::SLOWEST), ("gain", gain)]
    {
        graph.floats(name, &[], &[value]);
    }
    graph.floats("ones", &[2, 1], &[1.0; 2]);
    graph.integers("velocity_start", &[Brake::VELOCITY.start as i64]);
    graph.integers("velocity_end", &[Brake::VELOCITY.end as i64]);

    let velocity = graph.node("Slice", &["own", "velocity_start", "velocity_end", "index_1"]);
    let speed = graph.length(&velocity);
    let is_moving = graph.exceeds(&speed, "slowest");
    let speed = graph.node("Max", &[&speed, "slowest"]);
    let factor = graph.node("Div", &["dead_zone", &speed]);
    let factor = graph.node("Add", &[&factor, "gain"]);
    let factor = graph.node("Mul", &[&factor, &is_moving]);

    let length = graph.length(action);
    let acts = graph.exceeds(&length, "dead_zone");
    let minus_idle = graph.node("Sub", &[&acts, "one"]);
    let factor = graph.node("Mul", &[&factor, &minus_idle]);
    let braking = graph.node("Mul", &[&velocity, &factor]);
    let acting = graph.node("Mul", &[action, &acts]);
    graph.node("Add", &[&acting, &braking])
}

fn add_logits(graph: &mut Graph, corrections: &str) {
    graph.input.push(per_label("prior", &[MOVES], "the search's logit for each move; -1e9 rules one out"));
    graph.input.push(per_label("moves", &[MOVES, MOVE_FEATURES], "what the search knows of each move"));
    graph.output.push(per_label("logits", &[MOVES], "one for each move; the greatest is the best"));
    let corrections = graph.node("Squeeze", &[corrections, "index_2"]);
    graph.push("Add", &["prior", &corrections], "logits".into(), Vec::new());
}
