(:~ The number of prices in a catalogue, and the first. :)
count(//price), /*/price[1]
