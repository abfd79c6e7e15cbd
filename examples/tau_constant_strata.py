"""The τ-constant strata of the μ-constant deformation of the curve x^5 + y^7."""

from sage_parlocoh import milnor_stratification, tjurina_stratification

# The deformation adds each monomial of the Milnor algebra above the Newton diagonal.
f = "x^5 + y^7 + a*x^3*y^3 + b*x^2*y^5 + c*x^3*y^4 + d*x^3*y^5"

print(f"f = {f}", end="\n\n")
print(milnor_stratification(f, parameters="a,b,c,d"), end="\n\n")
print(tjurina_stratification(f, parameters="a,b,c,d"))
