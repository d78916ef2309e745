"""Find, watch and prove (p,n)-cores of signed networks."""
