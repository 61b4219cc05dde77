//! What crosses the boundary: pointers in, and a status and a message out.

use label_place::Policy;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How a call ended. After any but `LABEL_STATUS_OK`, `label_last_error` says why.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelStatus {
    /// It did its work.
    Ok = 0,
    /// A pointer was null that must not be.
    NullPointer = 1,
    /// A value cannot be used. Nothing has changed.
    InvalidArgument = 2,
    /// A fault in this library. Free the handle.
    Panic = 3,
}

pub(crate) struct Failure(LabelStatus, String);

impl Failure {
    pub(crate) fn invalid(cause: String) -> Self {
        Self(LabelStatus::InvalidArgument, cause)
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::invalid(error.to_string())
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Why this thread's last failed call failed, in UTF-8. It stays valid until the next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn label_last_error() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// This library's version, such as "0.1.0". Later ones add functions, and change no struct or call.
#[unsafe(no_mangle)]
pub extern "C" fn label_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Runs `call`, and lets no panic out.
pub(crate) fn guarded(call: impl FnOnce() -> Result<(), Failure>) -> LabelStatus {
    let Failure(status, text) = match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(())) => return LabelStatus::Ok,
        Ok(Err(failure)) => failure,
        Err(_) => Failure(LabelStatus::Panic, "an internal fault; please report it".into()),
    };
    MESSAGE
        .try_with(|message| message.replace(CString::new(text.replace('\0', " ")).unwrap_or_default()))
        .ok();
    status
}

pub(crate) fn required<T>(value: Option<T>, name: &str) -> Result<T, Failure> {
    value.ok_or_else(|| Failure(LabelStatus::NullPointer, format!("`{name}` is null")))
}

/// Null will do for no elements.
pub(crate) unsafe fn array<'a, T>(start: *const T, count: usize, name: &str) -> Result<&'a [T], Failure> {
    // SAFETY: the caller's contract.
    required(
        if count == 0 {
            Some(&[][..])
        } else {
            (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts(start, count) })
        },
        name,
    )
}

/// The same for results, which C need not have initialised.
pub(crate) unsafe fn results<'a, T>(
    start: *mut T,
    count: usize,
    name: &str,
) -> Result<&'a mut [std::mem::MaybeUninit<T>], Failure> {
    // SAFETY: the caller's contract.
    required(
        if count == 0 {
            Some(&mut [][..])
        } else {
            (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts_mut(start.cast(), count) })
        },
        name,
    )
}

/// The same for one.
pub(crate) unsafe fn result<'a, T>(
    place: *mut T,
    name: &str,
) -> Result<&'a mut std::mem::MaybeUninit<T>, Failure> {
    // SAFETY: the caller's contract.
    Ok(&mut unsafe { results(place, 1, name)? }[0])
}

/// A method's name, which may be null, and a policy file's bytes, of which there may be none.
pub(crate) unsafe fn choice<'a>(
    method: *const c_char,
    policy: *const u8,
    size: usize,
) -> Result<(&'a str, Option<Policy>), Failure> {
    // SAFETY: the caller's contract.
    let (name, bytes) = unsafe {
        (if method.is_null() { "" } else { CStr::from_ptr(method).to_str()? }, array(policy, size, "policy")?)
    };
    Ok((name, (!bytes.is_empty()).then(|| Policy::from_bytes(bytes)).transpose()?))
}

/// Puts what `make` gives in `*out`, which is null after a failure.
pub(crate) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T, Failure>) -> LabelStatus {
    guarded(|| {
        // SAFETY: the caller's contract.
        let out = unsafe { result(out, "out")? }.write(std::ptr::null_mut());
        *out = Box::into_raw(Box::new(make()?));
        Ok(())
    })
}

/// Frees a handle, which may be null.
pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller's contract; handles are made by `Box::into_raw`.
        drop(unsafe { Box::from_raw(handle) });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guarded(|| panic!("on purpose")), LabelStatus::Panic);
        assert!(MESSAGE.with_borrow(|message| message.to_string_lossy().contains("internal fault")));
    }
}
