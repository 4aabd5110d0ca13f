%language python
%%
A   print("a", end="")
