<shelf><book>A</book><book>B</book></shelf>
