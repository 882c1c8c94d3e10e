import { useLayoutEffect } from "preact/hooks";
import { recordLink } from "../links.ts";

/** Gives the results their record's address, so that a reload or Back finds it. */
export function useRecordAddress(id: string | undefined): void {
  useLayoutEffect(() => {
    // A room keeps its address, since a reload must lead back to the seat.
    if (!id || location.pathname.startsWith("/room/")) return;
    const writingPage = location.href;
    history.replaceState(null, "", recordLink(id));
    return () => history.replaceState(null, "", writingPage);
  }, [id]);
}
