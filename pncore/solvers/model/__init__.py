"""The integer program behind Refine and Exact, and the state that their searches share.

`reduction` decides the easy nodes and states the rest as a `rows.Model`. `propagation` fixes nodes
in it, `relaxation` bounds it, and a `subproblem` joins the two. The best set so far is the
`incumbent`. A *choice* is a set of the model's nodes, given as a mask.
"""
