-- The primes below 200, each tested against the list of those before it.
with Ada.Text_IO; use Ada.Text_IO;

procedure Primes is
   type Cell;
   type List is access Cell;
   type Cell is record
      Prime : integer;
      Next  : List;
   end record;

   First : List := new Cell;
   Last  : List := First;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   function Is_Prime(N : integer) return boolean is
      Known : List := First;
   begin
      while Known /= null and then Known.Prime * Known.Prime <= N loop
         if N rem Known.Prime = 0 then return false; end if;
         Known := Known.Next;
      end loop;
      return true;
   end Is_Prime;
begin
   First.Prime := 2;
   put('2');
   for N in 3 .. 199 loop
      if Is_Prime(N) then
         Last.Next := new Cell;
         Last := Last.Next;
         Last.Prime := N;
         put(' '); Put_Number(N);
      end if;
   end loop;
   new_line;
end Primes;
