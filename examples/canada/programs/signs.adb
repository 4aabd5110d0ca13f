-- A minus covers the whole product that it opens. That only shows at the smallest integer, which is its own opposite.
with Ada.Text_IO; use Ada.Text_IO;
procedure Signs is
   procedure Sign(N : integer) is
   begin
      if N < 0 then put('-'); elsif N > 0 then put('+'); else put('0'); end if;
   end Sign;

   procedure Show(Smallest, Ten : integer) is
   begin
      Sign(- Smallest / Ten);
      Sign(- Smallest / 10);
      Sign(- Smallest rem Ten);
      Sign(- Smallest / Ten * 3 / 7);
      Sign(- Smallest / Ten + 1);
      Sign(- Smallest * (Ten - 9) / Ten);
      Sign(1 + (- Smallest / Ten));
      Sign(-2147483648 / 10);
      Sign(-2147483648 rem 10);
      new_line;
   end Show;
begin
   Show(-2147483648, 10);
   Show(-2147483647, 10);
end Signs;
