-- 'and' and 'or' evaluate both sides; 'and then' and 'or else' stop early.
with Ada.Text_IO; use Ada.Text_IO;

procedure Logic is
   Calls : integer := 0;

   function Noted(Value : boolean) return boolean is
   begin
      Calls := Calls + 1;
      return Value;
   end Noted;

   procedure Report(Value : boolean) is
   begin
      if Value then put('T'); else put('F'); end if;
      put(character'val(48 + Calls)); put(' ');
      Calls := 0;
   end Report;
begin
   for I in 0 .. 3 loop
      Report(Noted(I > 1) and Noted(I rem 2 = 1));
      Report(Noted(I > 1) and then Noted(I rem 2 = 1));
      Report(Noted(I > 1) or Noted(I rem 2 = 1));
      Report(Noted(I > 1) or else Noted(I rem 2 = 1));
      Report(Noted(I > 1) = not Noted(I rem 2 = 1));
      new_line;
   end loop;
end Logic;
