//! A tag belongs above its object, more than a label of a box does. From eye level people stand behind one
//! another, so a tag that shunned all others would be driven to its object's side or feet.

use crate::{Method, Search};

/// `method`, with its search's settings weighed for tags.
pub(super) fn for_tags(mut method: Method) -> Method {
    if let Method::Search(search) = &mut method {
        weigh(search);
    } else if let Some(search) = method.policy_mut().and_then(|policy| policy.search_mut()) {
        weigh(search);
    }
    method
}

fn weigh(search: &mut Search) {
    // Stacked above a crowd, leaders must pass behind other tags, and any tag is near somebody else.
    search.offset *= 4.0;
    search.cover *= 3.0;
    search.own *= 4.0;
    search.gap *= 0.4;
    search.pierced *= 0.2;
    search.astray = 0.0;
    // An overlap costs a tag its place.
    search.overlap *= 4.0;
    search.travel *= 2.0;
    search.later_travel *= 2.0;
    // A camera does not keep to a forecast, so it looks less far ahead, and more often.
    search.interval = (search.interval * 0.66).max(0.001);
    search.tail = (search.tail + search.ahead * 0.35).min(1e3);
    search.ahead *= 0.45;
}
