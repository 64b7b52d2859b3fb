(: Elements of three names, at any depth. :)
count(//keyword) + count(//description) + count(//email)
