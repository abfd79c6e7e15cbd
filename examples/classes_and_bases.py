"""The classes and standard bases of Arnold's family J_{3,0}, for every value of its moduli."""

from sage_parlocoh import local_cohomology

# The partial derivatives of x^3 + b*x^2*y^3 + y^9 + c*x*y^7.
jacobian = ["3*x^2 + 2*b*x*y^3 + c*y^7", "3*b*x^2*y^2 + 9*y^8 + 7*c*x*y^6"]

classes = local_cohomology(jacobian, parameters="b,c")
bases = classes.standard_basis()

print("Local cohomology classes", classes, sep="\n\n", end="\n\n")
print("Reduced standard bases", bases, sep="\n\n", end="\n\n")
print("At b = 1, c = 0:", bases.at(b=1, c=0).gens())
print("Singular agrees on every stratum:", bases.verify())
