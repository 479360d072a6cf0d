//! Exports the `rr_` functions, which are defined in the crate's `src/ffi`.

use engine as _;
