//! Adding nodes and tensors to a graph.

use super::proto::{self, Dimension, Graph, IntAttribute, Node, Tensor, ValueInfo};
use label_kernels::Activation::{self, Relu};
use label_place::{Layer, Runtime};

impl Graph {
    pub fn floats(&mut self, name: &str, shape: &[usize], values: &[f32]) {
        let dims = shape.iter().map(|&side| side as i64).collect();
        let raw_data = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        self.initializer.push(Tensor { dims, data_type: proto::FLOAT, name: name.into(), raw_data });
    }

    pub fn integers(&mut self, name: &str, values: &[i64]) {
        let raw_data = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        self.initializer.push(Tensor {
            dims: vec![values.len() as i64],
            data_type: proto::INT64,
            name: name.into(),
            raw_data,
        });
    }

    /// Removes the tensors that no node reads, such as the critic's. Runtimes warn of them.
    pub fn drop_unused(&mut self) {
        self.initializer.retain(|tensor| self.node.iter().any(|node| node.input.contains(&tensor.name)));
    }

    pub fn push(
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

    pub fn node(&mut self, operator: &str, inputs: &[&str]) -> String {
        self.push(operator, inputs, format!("{operator}_{}", self.node.len()), Vec::new())
    }

    pub fn along_columns(&mut self, operator: &str, inputs: &[&str]) -> String {
        let axis = IntAttribute { name: "axis".into(), value: Some(1), kind: proto::INTEGER_ATTRIBUTE };
        self.push(operator, inputs, format!("{operator}_{}", self.node.len()), vec![axis])
    }

    /// The length of each pair.
    pub fn length(&mut self, pairs: &str) -> String {
        let squares = self.node("Mul", &[pairs, pairs]);
        let sum = self.node("MatMul", &[&squares, "ones"]);
        self.node("Sqrt", &[&sum])
    }

    /// 1 where `values` are above `bound`, else 0.
    pub fn exceeds(&mut self, values: &str, bound: &str) -> String {
        let excess = self.node("Sub", &[values, bound]);
        let excess = self.node("Mul", &[&excess, "steep"]);
        self.node("Clip", &[&excess, "zero", "one"])
    }
}

/// A value is the name of a tensor, or of a node's output.
impl Runtime<String> for Graph {
    fn dense(&mut self, input: &String, layer: &Layer<String>, activation: Activation) -> String {
        let product = self.node("MatMul", &[input, &layer.weight]);
        let sum = self.node("Add", &[&product, &layer.bias]);
        if activation == Relu { self.node("Relu", &[&sum]) } else { sum }
    }

    fn each(&mut self, items: &String, weight: &String, context: &String) -> String {
        let bias = self.node("Unsqueeze", &[context, "index_1"]);
        self.dense(items, &Layer { weight: weight.clone(), bias }, Relu)
    }

    fn attend(&mut self, tokens: &String, query: &String, mask: &String) -> String {
        let scores = self.node("MatMul", &[tokens, query]);
        let scores = self.node("Squeeze", &[&scores, "index_2"]);
        let padding = self.node("Sub", &["one", mask]);
        let padding = self.node("Mul", &[&padding, "absent"]);
        let scores = self.node("Add", &[&scores, &padding]);
        let with_empty = self.node("Pad", &[&scores, "one_more_column"]);
        let shares = self.along_columns("Softmax", &[&with_empty]);
        let shares = self.node("Slice", &[&shares, "index_0", "token_count", "index_1"]);
        let shares = self.node("Unsqueeze", &[&shares, "index_1"]);
        let pooled = self.node("MatMul", &[&shares, tokens]);
        self.node("Squeeze", &[&pooled, "index_1"])
    }

    fn join(&mut self, left: &String, right: &String) -> String {
        self.along_columns("Concat", &[left, right])
    }
}

/// A float tensor whose first side is the number of labels.
pub fn per_label(name: &str, sides: &[usize], meaning: &str) -> ValueInfo {
    let mut dim = vec![Dimension { dim_value: None, dim_param: Some("labels".into()) }];
    dim.extend(sides.iter().map(|&side| Dimension { dim_value: Some(side as i64), dim_param: None }));
    let tensor_type = Some(proto::TensorType { elem_type: proto::FLOAT, shape: Some(proto::Shape { dim }) });
    ValueInfo { name: name.into(), kind: Some(proto::Type { tensor_type }), doc_string: meaning.into() }
}
