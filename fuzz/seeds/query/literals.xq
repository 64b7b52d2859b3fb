1matches($a, "^(a|\p{Lu})+$", "i"), format-number(0x1F, "#,##0.0;(#)"), format-date($d, "[Y]-[M01]"),
<a xmlns:b="urn:b" b:c="&amp;{{"><!--d--><![CDATA[e]]><?f g?></a>/b:*, (for member $m in [1] return $m otherwise 2) -> (. || #xml:id)
