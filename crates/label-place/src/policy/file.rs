use super::{Header, Policy, PolicyError, TensorFile};

const FORMAT: &str = "label-policy";

impl Policy {
    /// The newest format version that is read.
    pub const VERSION: u64 = 2;

    /// The format version that it is written in: the oldest that can hold it.
    pub fn version(&self) -> u64 {
        if self.is_guided() || self.brake().is_some() { 2 } else { 1 }
    }

    /// The policy as a safetensors file.
    pub fn to_bytes(&self) -> Vec<u8> {
        TensorFile::encode(FORMAT, self.version(), &*self.header, self.tensors())
    }

    /// Opens what [`Policy::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, PolicyError> {
        let (file, header) = TensorFile::decode::<Header>(bytes, FORMAT, Self::VERSION)?;
        header.validate()?;
        let mut weights = Vec::new();
        for (name, shape) in header.tensors() {
            weights.extend(file.tensor(name, Some(shape))?);
        }
        Self::with_header(header, &weights)
    }
}
