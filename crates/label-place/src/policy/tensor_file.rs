use super::PolicyError;
use safetensors::tensor::TensorView;
use safetensors::{Dtype, SafeTensors};
use serde::{Serialize, de::DeserializeOwned};

/// The container of policies and checkpoints: safetensors of `f32`, with one metadata entry that names the
/// format and holds a JSON header with its version.
pub struct TensorFile<'a>(SafeTensors<'a>);

#[derive(Serialize)]
struct Versioned<'a, H> {
    version: u64,
    #[serde(flatten)]
    header: &'a H,
}

impl<'a> TensorFile<'a> {
    /// The bytes of a file. The same content always gives the same bytes.
    pub fn encode<'t>(
        format: &str,
        version: u64,
        header: &impl Serialize,
        tensors: impl IntoIterator<Item = (&'static str, [usize; 2], &'t [f32])>,
    ) -> Vec<u8> {
        let header =
            serde_json::to_string(&Versioned { version, header }).expect("headers are plain structs");
        let bytes = |values: &[f32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>();
        let tensors: Vec<_> =
            tensors.into_iter().map(|(name, shape, values)| (name, shape, bytes(values))).collect();
        let views = tensors.iter().map(|(name, shape, bytes)| {
            (*name, TensorView::new(Dtype::F32, shape.to_vec(), bytes).expect("shapes fit their values"))
        });
        safetensors::serialize(views, Some([(format.to_owned(), header)].into_iter().collect()))
            .expect("headers are small")
    }

    /// Opens a file of `format`, in a version up to `supported`, and returns its header too.
    pub fn decode<H: DeserializeOwned>(
        bytes: &'a [u8],
        format: &'static str,
        supported: u64,
    ) -> Result<(Self, H), PolicyError> {
        let unreadable = |error: safetensors::SafeTensorError| PolicyError::Unreadable(error.to_string());
        let damaged = |error: serde_json::Error| PolicyError::Damaged(format!("its header: {error}"));
        let (_, metadata) = SafeTensors::read_metadata(bytes).map_err(unreadable)?;
        let header = metadata.metadata().as_ref().and_then(|entries| entries.get(format));
        let header: serde_json::Value =
            serde_json::from_str(header.ok_or(PolicyError::Foreign(format))?).map_err(damaged)?;
        match header["version"].as_u64() {
            None | Some(0) => Err(PolicyError::Damaged("its header has no version".into())),
            Some(found) if found > supported => Err(PolicyError::Newer { found, supported }),
            Some(_) => Ok((
                Self(SafeTensors::deserialize(bytes).map_err(unreadable)?),
                serde_json::from_value(header).map_err(damaged)?,
            )),
        }
    }

    /// The values of the tensor `name`, which must have `shape` if one is given.
    pub fn tensor(&self, name: &str, shape: Option<[usize; 2]>) -> Result<Vec<f32>, PolicyError> {
        let damaged = |cause: String| PolicyError::Damaged(format!("tensor `{name}` {cause}"));
        let tensor = self.0.tensor(name).map_err(|_| damaged("is missing".into()))?;
        if tensor.dtype() != Dtype::F32 {
            return Err(damaged(format!("holds {}, not F32", tensor.dtype())));
        }
        if let Some(shape) = shape.filter(|shape| shape != tensor.shape()) {
            return Err(damaged(format!("has the shape {:?}, not {shape:?}", tensor.shape())));
        }
        Ok(tensor.data().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect())
    }
}
