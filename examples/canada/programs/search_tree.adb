-- Sorts pseudo-random numbers with a binary search tree.
with Ada.Text_IO; use Ada.Text_IO;

procedure Search_Tree is
   type Node;
   type Tree is access Node;
   type Node is record
      Key         : integer;
      Left, Right : Tree;
   end record;

   Root : Tree := null;
   Seed : integer := 7;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   procedure Insert(T : in out Tree; Key : in integer) is
   begin
      if T = null then
         T := new Node;
         T.Key := Key;
      elsif Key < T.Key then
         Insert(T.Left, Key);
      elsif Key > T.Key then
         Insert(T.Right, Key);
      end if;
   end Insert;

   function Height(T : Tree) return integer is
      function Max(A, B : integer) return integer is
      begin
         if A >= B then return A; else return B; end if;
      end Max;
   begin
      if T = null then return 0; end if;
      return 1 + Max(Height(T.Left), Height(T.Right));
   end Height;

   procedure Print(T : Tree) is
   begin
      if T /= null then
         Print(T.Left);
         Put_Number(T.Key); put(' ');
         Print(T.Right);
      end if;
   end Print;
begin
   for I in 1 .. 20 loop
      Seed := (Seed * 73 + 41) rem 101;
      Insert(Root, Seed);
   end loop;
   Print(Root); new_line;
   Put_Number(Height(Root)); new_line;
end Search_Tree;
