-- A glider in Conway's game of life. The world is the list of its living cells.
with Ada.Text_IO; use Ada.Text_IO;

procedure Life is
   type Cell;
   type Link is access Cell;
   type Position is record
      X, Y : integer;
   end record;
   type Cell is record
      Here : Position;
      Next : Link;
   end record;

   World : Link := null;

   procedure Add(To : in out Link; X, Y : integer) is
      Added : Link := new Cell;
   begin
      Added.Here.X := X; Added.Here.Y := Y; Added.Next := To; To := Added;
   end Add;

   function Count(X, Y, Reach : integer) return integer is
      Total : integer := 0;
      C     : Link := World;

      function Is_Near(A, B : integer) return boolean is
      begin
         return A - B <= Reach and B - A <= Reach;
      end Is_Near;
   begin
      while C /= null loop
         if Is_Near(C.Here.X, X) and Is_Near(C.Here.Y, Y) then Total := Total + 1; end if;
         C := C.Next;
      end loop;
      return Total;
   end Count;

   procedure Step is
      Next : Link := null;
   begin
      for Y in 0 .. 5 loop
         for X in 0 .. 5 loop
            if Count(X, Y, 1) = 3 or (Count(X, Y, 1) = 4 and Count(X, Y, 0) = 1) then
               Add(Next, X, Y); put('#');
            else
               put('.');
            end if;
         end loop;
         new_line;
      end loop;
      World := Next;
   end Step;
begin
   Add(World, 1, 0); Add(World, 2, 1); Add(World, 0, 2); Add(World, 1, 2); Add(World, 2, 2);
   for Generation in 1 .. 4 loop Step; new_line; end loop;
end Life;
