//! A policy's actor as an ONNX graph. Burn's exporter has no dynamic batch, so we write the nodes.
//! Opset 13 and IR 7, with float masks and no control flow, is what game engines' runtimes take.

mod proto;

use crate::layers::ABSENT;
use label_env::{Kind, MOVE_FEATURES, MOVES, RowShape};
use label_kernels::Activation::{self, Linear, Relu};
use label_place::Policy;
use prost::Message;
use proto::{Dimension, Entry, Graph, IntAttribute, Node, Tensor, ValueInfo};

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
            entry("version", policy.version().to_string()),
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
    let state = add_encoder(&mut graph, policy.architecture().mix);
    if policy.is_guided() {
        add_guided_actor(&mut graph, &state);
    } else {
        add_actor(&mut graph, &state, policy.kind());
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

/// Returns the name of the labels' states.
fn add_encoder(graph: &mut Graph, mix: bool) -> String {
    let own = graph.layer("own", "own", Relu);
    let context = graph.layer(&own, "context", Linear);
    let joined = graph.join("neighbours", "token.weight", &context);
    let mixed = if mix { graph.layer(&joined, "mix", Relu) } else { joined };

    let scores = graph.node("MatMul", &[&mixed, "query"]);
    let scores = graph.node("Squeeze", &[&scores, "index_2"]);
    let padding = graph.node("Sub", &["one", "mask"]);
    let padding = graph.node("Mul", &[&padding, "absent"]);
    let scores = graph.node("Add", &[&scores, &padding]);
    let with_empty = graph.node("Pad", &[&scores, "one_more_column"]);
    let shares = graph.along_columns("Softmax", &[&with_empty]);
    let shares = graph.node("Slice", &[&shares, "index_0", "token_count", "index_1"]);
    let shares = graph.node("Unsqueeze", &[&shares, "index_1"]);
    let pooled = graph.node("MatMul", &[&shares, &mixed]);
    let pooled = graph.node("Squeeze", &[&pooled, "index_1"]);

    graph.along_columns("Concat", &[&own, &pooled])
}

fn add_actor(graph: &mut Graph, state: &str, kind: Kind) {
    graph.output.push(per_label("action", &[2], meaning_of_action(kind)));
    let hidden = graph.layer(state, "actor.0", Relu);
    let hidden = graph.layer(&hidden, "actor.1", Relu);
    let output = graph.layer(&hidden, "actor.2", Linear);
    let mean = graph.node("Slice", &[&output, "index_0", "index_2", "index_1"]);
    graph.push("Clip", &[&mean, "minus_one", "one"], "action".into(), Vec::new());
}

fn add_guided_actor(graph: &mut Graph, state: &str) {
    graph.input.push(per_label("prior", &[MOVES], "the search's logit for each move; -1e9 rules one out"));
    graph.input.push(per_label("moves", &[MOVES, MOVE_FEATURES], "what the search knows of each move"));
    graph.output.push(per_label("logits", &[MOVES], "one for each move; the greatest is the best"));
    let context = graph.layer(state, "actor.0", Linear);
    let hidden = graph.join("moves", "move.weight", &context);
    let hidden = graph.layer(&hidden, "actor.1", Relu);
    let corrections = graph.layer(&hidden, "actor.2", Linear);
    let corrections = graph.node("Squeeze", &[&corrections, "index_2"]);
    graph.push("Add", &["prior", &corrections], "logits".into(), Vec::new());
}

impl Graph {
    fn floats(&mut self, name: &str, shape: &[usize], values: &[f32]) {
        let dims = shape.iter().map(|&side| side as i64).collect();
        let raw_data = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        self.initializer.push(Tensor { dims, data_type: proto::FLOAT, name: name.into(), raw_data });
    }

    fn integers(&mut self, name: &str, values: &[i64]) {
        let raw_data = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        self.initializer.push(Tensor {
            dims: vec![values.len() as i64],
            data_type: proto::INT64,
            name: name.into(),
            raw_data,
        });
    }

    /// Removes the tensors that no node reads, such as the critic's. Runtimes warn of them.
    fn drop_unused(&mut self) {
        self.initializer.retain(|tensor| self.node.iter().any(|node| node.input.contains(&tensor.name)));
    }

    fn push(
        &mut self,
        operator: &str,
        inputs: &[&str],
        output: String,
        attribute: Vec<IntAttribute>,
    ) -> String {
        let input = inputs.iter().map(|&name| name.into()).collect();
        self.node.push(Node {
            input,
            output: vec![output.clone()],
            name: format!("{output}_node"),
            op_type: operator.into(),
            attribute,
        });
        output
    }

    fn node(&mut self, operator: &str, inputs: &[&str]) -> String {
        self.push(operator, inputs, format!("{operator}_{}", self.node.len()), Vec::new())
    }

    fn along_columns(&mut self, operator: &str, inputs: &[&str]) -> String {
        let axis = IntAttribute { name: "axis".into(), value: Some(1), kind: proto::INTEGER_ATTRIBUTE };
        self.push(operator, inputs, format!("{operator}_{}", self.node.len()), vec![axis])
    }

    /// A ReLU layer on each of a label's `items`, with the label's `context` as its bias.
    fn join(&mut self, items: &str, weight: &str, context: &str) -> String {
        let context = self.node("Unsqueeze", &[context, "index_1"]);
        let product = self.node("MatMul", &[items, weight]);
        let sum = self.node("Add", &[&product, &context]);
        self.node("Relu", &[&sum])
    }

    fn layer(&mut self, input: &str, name: &str, activation: Activation) -> String {
        let product = self.node("MatMul", &[input, &format!("{name}.weight")]);
        let sum = self.node("Add", &[&product, &format!("{name}.bias")]);
        if activation == Relu { self.node("Relu", &[&sum]) } else { sum }
    }
}

/// A float tensor whose first side is the number of labels.
fn per_label(name: &str, sides: &[usize], meaning: &str) -> ValueInfo {
    let mut dim = vec![Dimension { dim_value: None, dim_param: Some("labels".into()) }];
    dim.extend(sides.iter().map(|&side| Dimension { dim_value: Some(side as i64), dim_param: None }));
    let tensor_type = Some(proto::TensorType { elem_type: proto::FLOAT, shape: Some(proto::Shape { dim }) });
    ValueInfo { name: name.into(), kind: Some(proto::Type { tensor_type }), doc_string: meaning.into() }
}
