"""Tables of votes, answers or measurements, whose nodes are compared to give the edges."""
