use super::{Forecaster, ForecasterShape, Header, Policy, PolicyError, TensorFile, Weight, split};
use serde::{Deserialize, Serialize};

const FORMAT: &str = "label-policy";

#[derive(Serialize, Deserialize)]
struct FileHeader {
    #[serde(flatten)]
    header: Header,
    /// Version 3 added it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    forecaster: Option<ForecasterShape>,
}

impl Policy {
    /// The newest format version that is read.
    pub const VERSION: u64 = 3;

    /// The format version that it is written in: the oldest that can hold it.
    pub fn version(&self) -> u64 {
        if self.forecaster.is_some() || self.search().is_some_and(label_env::Search::needs_version_3) {
            3
        } else if self.is_guided() || self.brake().is_some() {
            2
        } else {
            1
        }
    }

    /// The policy as a safetensors file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let forecaster = self.forecaster();
        let header =
            FileHeader { header: Header::clone(&self.header), forecaster: forecaster.map(Forecaster::shape) };
        let further = forecaster.into_iter().flat_map(|own| split(own.shape.weights(), own.weights()));
        TensorFile::encode(FORMAT, self.version(), &header, self.tensors().chain(further))
    }

    /// Opens what [`Policy::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, PolicyError> {
        let (file, FileHeader { header, forecaster }) = TensorFile::decode(bytes, FORMAT, Self::VERSION)?;
        header.validate()?;
        if forecaster.is_some() && header.search.is_none() {
            return Err(PolicyError::Damaged("it has a forecaster, but no search".into()));
        }
        let read = |tensors: Vec<Weight>| {
            let tensors = tensors.iter().map(|weight| file.tensor(weight.name, Some(weight.shape)));
            tensors.collect::<Result<Vec<_>, _>>().map(|tensors| tensors.concat())
        };
        let forecaster =
            forecaster.map(|shape| Forecaster::new(shape, &read(shape.weights())?)).transpose()?;
        let weights = read(header.weights())?;
        Ok(Self::with_header(header, &weights)?.with_forecaster(forecaster))
    }
}
