//! Teaches Burn's `flex` backend our kernels, as two operations with their own backward passes. Built from
//! Burn's operations, a layer makes several trips through memory for its bias and ReLU; these make one.

use burn::backend::autodiff::checkpoint::{base::Checkpointer, strategy::CheckpointStrategy};
use burn::backend::autodiff::grads::Gradients;
use burn::backend::autodiff::ops::{Backward, Ops, OpsKind};
use burn::backend::flex::FlexTensor;
use burn::backend::tensor::FloatTensor;
use burn::backend::{Autodiff, Backend, Dispatch, Flex, TensorMetadata, backend_extension};
use burn::tensor::{Device, Tensor, TensorData};
use label_kernels::{Activation, Attention, Dense, Matrix};

pub(crate) fn runs_on(tensor: &Tensor<2>) -> bool {
    tensor.device().without_autodiff() == Device::flex()
}

pub(crate) fn dense(
    input: Tensor<2>,
    weight: Tensor<2>,
    bias: Tensor<2>,
    activation: Activation,
) -> Tensor<2> {
    Tensor::from_dispatch(Dispatch::fused_dense(
        input.into_dispatch(),
        weight.into_dispatch(),
        bias.into_dispatch(),
        activation,
    ))
}

pub(crate) fn attend(tokens: Tensor<2>, query: Tensor<2>, mask: Tensor<2>) -> Tensor<2> {
    Tensor::from_dispatch(Dispatch::fused_attend(
        tokens.into_dispatch(),
        query.into_dispatch(),
        mask.into_dispatch(),
    ))
}

#[backend_extension(Autodiff, Flex)]
trait Fused: Backend {
    fn fused_dense(
        input: FloatTensor<Self>,
        weight: FloatTensor<Self>,
        bias: FloatTensor<Self>,
        activation: Activation,
    ) -> FloatTensor<Self>;
    fn fused_attend(
        tokens: FloatTensor<Self>,
        query: FloatTensor<Self>,
        mask: FloatTensor<Self>,
    ) -> FloatTensor<Self>;
}

/// A two-dimensional tensor whose rows lie one after another.
#[derive(Clone, Debug)]
struct Packed(FlexTensor);

impl Packed {
    fn new(tensor: &FlexTensor) -> Self {
        Self(tensor.to_contiguous())
    }

    fn from_values(values: Vec<f32>, columns: usize) -> Self {
        let rows = values.len() / columns;
        Self(FlexTensor::from_data(TensorData::new(values, [rows, columns])))
    }

    fn values(&self) -> &[f32] {
        self.0.as_slice().expect("packed tensors are contiguous f32")
    }

    fn columns(&self) -> usize {
        self.0.shape()[1]
    }

    fn matrix(&self) -> Matrix<'_> {
        Matrix::new(self.values(), self.columns())
    }
}

/// An operation that has run, with what its backward pass needs.
#[derive(Clone, Debug)]
struct Pass {
    operation: Operation,
    inputs: [Packed; 3],
    output: Packed,
}

#[derive(Clone, Debug)]
enum Operation {
    Dense(Activation),
    Attend { shares: Vec<f32> },
}

impl Pass {
    fn dense(inputs: [&FlexTensor; 3], activation: Activation) -> Self {
        let inputs = inputs.map(Packed::new);
        let [input, weight, bias] = &inputs;
        let layer = Dense { weight: weight.matrix(), bias: bias.values(), activation };
        let mut output = Vec::new();
        layer.forward(input.values(), &mut output);
        Self {
            operation: Operation::Dense(activation),
            output: Packed::from_values(output, weight.columns()),
            inputs,
        }
    }

    fn attend(inputs: [&FlexTensor; 3]) -> Self {
        let inputs = inputs.map(Packed::new);
        let [tokens, query, mask] = &inputs;
        let attention = Attention { tokens: tokens.values(), query: query.values(), mask: mask.matrix() };
        let mut shares = Vec::new();
        let mut output = Vec::new();
        attention.forward(&mut shares, &mut output);
        Self {
            operation: Operation::Attend { shares },
            output: Packed::from_values(output, tokens.columns()),
            inputs,
        }
    }

    /// Each input's gradient, if it has one.
    fn gradients(&self, gradient: &[f32], through_input: bool) -> [Option<Vec<f32>>; 3] {
        let output = self.output.values();
        match self.operation {
            Operation::Dense(activation) => {
                let [input, weight, bias] = &self.inputs;
                let layer = Dense { weight: weight.matrix(), bias: bias.values(), activation };
                let [of_input, of_weight, of_bias] =
                    layer.backward(input.values(), output, gradient, through_input);
                [through_input.then_some(of_input), Some(of_weight), Some(of_bias)]
            }
            Operation::Attend { ref shares } => {
                let [tokens, query, mask] = &self.inputs;
                let attention =
                    Attention { tokens: tokens.values(), query: query.values(), mask: mask.matrix() };
                let [of_tokens, of_query] = attention.backward(shares, output, gradient);
                [Some(of_tokens), Some(of_query), None]
            }
        }
    }

    fn track<C: CheckpointStrategy>(
        self,
        inputs: [FloatTensor<Autodiff<Flex, C>>; 3],
    ) -> FloatTensor<Autodiff<Flex, C>> {
        let output = self.output.0.clone();
        let parents = inputs.each_ref().map(|input| input.node());
        match Reverse.prepare::<C>(parents).compute_bound().stateful() {
            OpsKind::Tracked(step) => step.finish(self, output),
            OpsKind::UnTracked(step) => step.finish(output),
        }
    }
}

#[derive(Debug)]
struct Reverse;

impl Backward<Flex, 3> for Reverse {
    type State = Pass;

    fn backward(self, ops: Ops<Pass, 3>, gradients: &mut Gradients, _: &mut Checkpointer) {
        let of_output = Packed::new(&gradients.consume::<Flex>(&ops.node));
        let of_inputs = ops.state.gradients(of_output.values(), ops.parents[0].is_some());
        for ((parent, values), input) in ops.parents.into_iter().zip(of_inputs).zip(&ops.state.inputs) {
            if let Some(parent) = parent
                && let Some(values) = values
            {
                gradients.register::<Flex>(parent.id, Packed::from_values(values, input.columns()).0);
            }
        }
    }
}

impl Fused for Flex {
    fn fused_dense(
        input: FlexTensor,
        weight: FlexTensor,
        bias: FlexTensor,
        activation: Activation,
    ) -> FlexTensor {
        Pass::dense([&input, &weight, &bias], activation).output.0
    }

    fn fused_attend(tokens: FlexTensor, query: FlexTensor, mask: FlexTensor) -> FlexTensor {
        Pass::attend([&tokens, &query, &mask]).output.0
    }
}

impl<C: CheckpointStrategy> Fused for Autodiff<Flex, C> {
    fn fused_dense(
        input: FloatTensor<Self>,
        weight: FloatTensor<Self>,
        bias: FloatTensor<Self>,
        activation: Activation,
    ) -> FloatTensor<Self> {
        Pass::dense([input.primitive(), weight.primitive(), bias.primitive()], activation)
            .track::<C>([input, weight, bias])
    }

    fn fused_attend(
        tokens: FloatTensor<Self>,
        query: FloatTensor<Self>,
        mask: FloatTensor<Self>,
    ) -> FloatTensor<Self> {
        Pass::attend([tokens.primitive(), query.primitive(), mask.primitive()])
            .track::<C>([tokens, query, mask])
    }
}
