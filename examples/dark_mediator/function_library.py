"""The formulae of this model need no function of their own."""
