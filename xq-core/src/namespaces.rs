//! Well-known namespace and collation URIs.

/// The namespace of `xml:lang` and its kin.
pub const XML: &str = "http://www.w3.org/XML/1998/namespace";
/// The namespace of namespace declarations.
pub const XMLNS: &str = "http://www.w3.org/2000/xmlns/";
/// XML Schema.
pub const XS: &str = "http://www.w3.org/2001/XMLSchema";
/// XML Schema instance attributes.
pub const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
/// The function library.
pub const FN: &str = "http://www.w3.org/2005/xpath-functions";
/// Functions on maps.
pub const MAP: &str = "http://www.w3.org/2005/xpath-functions/map";
/// Functions on arrays.
pub const ARRAY: &str = "http://www.w3.org/2005/xpath-functions/array";
/// Trigonometric and exponential functions.
pub const MATH: &str = "http://www.w3.org/2005/xpath-functions/math";
/// Error codes.
pub const ERR: &str = "http://www.w3.org/2005/xqt-errors";
/// Functions local to a main module.
pub const LOCAL: &str = "http://www.w3.org/2005/xquery-local-functions";
/// Serialization parameters.
pub const OUTPUT: &str = "http://www.w3.org/2010/xslt-xquery-serialization";
/// Annotations and options that XQuery defines.
pub const XQUERY: &str = "http://www.w3.org/2012/xquery";
/// XHTML.
pub const XHTML: &str = "http://www.w3.org/1999/xhtml";

/// The Unicode codepoint collation.
pub const CODEPOINT_COLLATION: &str = "http://www.w3.org/2005/xpath-functions/collation/codepoint";
